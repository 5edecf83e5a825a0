package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.log.Log;
import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// A store's folder, and the manifest that says which generation in it is current. Only the holder
/// of the [WriteLock] may change it.
record StoreFolder(Path path) {
  private static final int COPIED_AT_ONCE = 1 << 24;
  private static final String MANIFEST = "manifest";
  private static final String NEW_MANIFEST = "manifest.tmp";
  private static final Pattern WRITTEN_FILE =
      Pattern.compile(
          "(\\d+)\\.(?:terms|edges|statistics|log)|(?:manifest|log|scratch|quads|spill-\\d+)\\.tmp");

  boolean hasManifest() {
    return Files.exists(path.resolve(MANIFEST));
  }

  /// Makes an empty store, unless another process has just done so.
  void create() {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new KindredException(path + " is a file, and a store is a folder");
    }
    try {
      Files.createDirectories(path);
      if (!Set.of(WriteLock.FILE_NAME, NEW_MANIFEST, "0.log").containsAll(names())
          && !hasManifest()) {
        throw new KindredException(
            path + " is not a Kindred store (it has no manifest), and it is not empty");
      }
      try (WriteLock _ = WriteLock.acquire(path)) {
        if (!hasManifest()) {
          Log.create(
              GenerationId.EMPTY.file(path, FileRole.LOG),
              GenerationId.EMPTY.stamp(),
              true,
              _ -> {});
          writeManifest(GenerationId.EMPTY, true);
          Disk.syncFolder(path.toAbsolutePath().resolve(".."));
        }
      }
    } catch (IOException e) {
      throw Disk.failure("create the store", path, e);
    }
  }

  GenerationId readManifest() {
    try (Arena arena = Arena.ofConfined()) {
      StoreFile manifest = StoreFile.open(path.resolve(MANIFEST), FileRole.MANIFEST, arena);
      manifest.verifyChecksum();
      return new GenerationId(manifest.root().number(), manifest.stamp());
    }
  }

  /// Makes this folder, which must be new or empty, a store with the quads of a state.
  void createCopy(State state) {
    try {
      Files.createDirectories(path);
      if (!names().isEmpty()) {
        throw new KindredException(path + " is not empty, and a backup goes to a new folder");
      }
      for (StoreFile file : state.generation().files()) {
        try (FileChannel copy =
            FileChannel.open(
                path.resolve(file.name()),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.WRITE)) {
          for (long offset = 0; offset < file.size(); offset += COPIED_AT_ONCE) {
            Disk.write(
                copy,
                file.bytes()
                    .asSlice(offset, Math.min(COPIED_AT_ONCE, file.size() - offset))
                    .asByteBuffer(),
                offset);
          }
          copy.force(true);
        }
      }
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
    state.writeLog(state.generation().id().file(path, FileRole.LOG));
    writeManifest(state.generation().id(), true);
  }

  /// Replaces a state's log by the shortest that gives it, in one step, and returns its length.
  long replaceLog(State state) {
    Path draft = path.resolve("log.tmp");
    long length = state.writeLog(draft);
    try {
      Files.move(
          draft, state.generation().id().file(path, FileRole.LOG), StandardCopyOption.ATOMIC_MOVE);
      Disk.syncFolder(path);
    } catch (IOException e) {
      throw Disk.failure("write", draft, e);
    }
    return length;
  }

  /// Makes a generation current, in one step.
  void writeManifest(GenerationId id, boolean sync) {
    Path draft = path.resolve(NEW_MANIFEST);
    try {
      Files.deleteIfExists(draft);
      try (StoreFileWriter file = new StoreFileWriter(draft, FileRole.MANIFEST, id.stamp())) {
        file.finish(new RecordWriter().number(id.number()), sync);
      }
      if (sync) {
        Disk.syncFolder(path);
      }
      Files.move(draft, path.resolve(MANIFEST), StandardCopyOption.ATOMIC_MOVE);
      if (sync) {
        Disk.syncFolder(path);
      }
    } catch (IOException e) {
      throw Disk.failure("write", path.resolve(MANIFEST), e);
    }
  }

  /// Deletes the files of other generations and of loads that did not finish.
  void removeLeftovers() {
    String current = Long.toString(readManifest().number());
    for (String name : names()) {
      Matcher matcher = WRITTEN_FILE.matcher(name);
      if (matcher.matches() && !current.equals(matcher.group(1))) {
        // Windows keeps a file that a reader still maps. The next writer tries again.
        boolean _ = path.resolve(name).toFile().delete();
      }
    }
  }

  Map<String, Long> fileSizes(Generation generation) {
    Map<String, Long> sizes = new LinkedHashMap<>();
    sizes.put(MANIFEST, path.resolve(MANIFEST).toFile().length());
    generation.files().forEach(file -> sizes.put(file.name(), file.size()));
    File log = generation.id().file(path, FileRole.LOG).toFile();
    sizes.put(log.getName(), log.length());
    return sizes;
  }

  private List<String> names() {
    try (Stream<Path> files = Files.list(path)) {
      return files.map(file -> file.getFileName().toString()).toList();
    } catch (IOException e) {
      throw Disk.failure("list", path, e);
    }
  }
}
