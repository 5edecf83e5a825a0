package dev.kindred.text;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Annex;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.Version;
import org.jspecify.annotations.Nullable;

/// The indexes of one generation on disk: a folder for each predicate, which gets its name only
/// when it is whole.
record IndexFiles(Annex annex, Graph stored, Languages languages) {
  /// Changes with the fields or the analysis, so that older indexes are built again.
  private static final int FORMAT = 2;

  private static final Pattern NAME =
      Pattern.compile("(\\d{1,18})-([0-9a-f]+)-(\\d{1,18})(?:\\.(\\d{1,18})\\..+)?");

  /// A predicate's index, built if it is missing or damaged, and in memory if it cannot be kept.
  DirectoryReader open(long predicate) throws IOException {
    if (stored.adjacency(predicate, Direction.BACKWARD, GraphScope.EACH).sourceCount() > 0) {
      Path folder =
          root().resolve(annex.number() + "-" + Long.toHexString(annex.stamp()) + "-" + predicate);
      sweep(_ -> true);
      DirectoryReader reader = read(folder, predicate);
      if (reader == null) {
        save(folder, predicate);
        reader = read(folder, predicate);
      }
      if (reader != null) {
        return reader;
      }
    }
    Directory memory = new ByteBuffersDirectory();
    build(memory, predicate);
    return DirectoryReader.open(memory);
  }

  /// Removes the indexes of earlier generations and of unwanted predicates, and what a process that
  /// has ended left half built.
  void sweep(LongPredicate wanted) {
    try (Stream<Path> folders = Files.list(root())) {
      for (Path folder : folders.toList()) {
        Matcher name = NAME.matcher(folder.getFileName().toString());
        if (name.matches() && isLeftOver(name, wanted)) {
          remove(folder);
        }
      }
    } catch (IOException | UncheckedIOException _) {
      // There is no index yet, or the folder is not ours to change.
    }
  }

  private boolean isLeftOver(Matcher name, LongPredicate wanted) {
    if (name.group(4) != null) {
      return ProcessHandle.of(Long.parseLong(name.group(4))).isEmpty();
    }
    long number = Long.parseLong(name.group(1));
    return number == annex.number()
        ? !name.group(2).equals(Long.toHexString(annex.stamp()))
            || !wanted.test(Long.parseLong(name.group(3)))
        : number < annex.number();
  }

  private Path root() {
    return annex.directory().resolve("text");
  }

  private Map<String, String> identity(long predicate) {
    return Map.of("of", annex.stamp() + " " + predicate, "format", FORMAT + " " + Version.LATEST);
  }

  private @Nullable DirectoryReader read(Path folder, long predicate) {
    if (!Files.isDirectory(folder)) {
      return null;
    }
    Directory directory = null;
    try {
      directory = FSDirectory.open(folder, NoLockFactory.INSTANCE);
      SegmentInfos commit = SegmentInfos.readLatestCommit(directory);
      if (commit.getUserData().equals(identity(predicate))) {
        for (String file : commit.files(true)) {
          try (IndexInput input = directory.openInput(file, IOContext.READONCE)) {
            CodecUtil.checksumEntireFile(input);
          }
        }
        return DirectoryReader.open(directory);
      }
    } catch (IOException | RuntimeException _) {
      // Damage shows in many ways, and the cure for each is to build the index again.
    }
    IOUtils.closeWhileHandlingException(directory);
    return null;
  }

  private void save(Path folder, long predicate) {
    Path draft =
        folder.resolveSibling(
            folder.getFileName() + "." + ProcessHandle.current().pid() + "." + UUID.randomUUID());
    try {
      // A store that has been deleted must not come back as a folder.
      if (!Files.isDirectory(root())) {
        Files.createDirectories(annex.directory().toRealPath().resolve(root().getFileName()));
      }
      try (Directory directory =
          FSDirectory.open(Files.createDirectory(draft), NoLockFactory.INSTANCE)) {
        build(directory, predicate);
      }
      remove(folder);
      Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException _) {
      // The folder is read-only or full, or another process was first.
    } finally {
      remove(draft);
    }
  }

  private void build(Directory directory, long predicate) throws IOException {
    Adjacency objects = stored.adjacency(predicate, Direction.BACKWARD, GraphScope.EACH);
    try (IndexWriter writer = Literals.writer(directory, languages)) {
      Dictionary.Decoder decoder = stored.dictionary().decoder();
      long[] ids = new long[1024];
      long end = stored.dictionary().size();
      for (int count = objects.sources(0, end, ids, ids.length);
          count > 0;
          count = objects.sources(ids[count - 1] + 1, end, ids, ids.length)) {
        for (int place = 0; place < count; place++) {
          boolean _ = Literals.add(writer, decoder, ids[place]);
        }
      }
      writer.setLiveCommitData(identity(predicate).entrySet());
      writer.commit();
    }
  }

  private static void remove(Path folder) {
    try {
      IOUtils.rm(folder);
    } catch (IOException _) {
      // The next sweep tries again.
    }
  }
}
