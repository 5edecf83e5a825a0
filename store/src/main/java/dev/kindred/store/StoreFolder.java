package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.RecordWriter;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.file.StoreFileWriter;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.log.Log;
import dev.kindred.store.log.LogReader;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A store's folder, and the manifest that says which generation in it is current. Only the holder
/// of the [Claim] may change it.
record StoreFolder(Disk disk, Path path) {
  private static final String MANIFEST = "manifest";
  private static final String LOCK = "lock";
  private static final Pattern GENERATION_FILE =
      Pattern.compile("(\\d{1,18})\\.(?:terms|edges|statistics|log)");
  private static final Pattern SCRATCH_FILE = Pattern.compile("(?:scratch|quads|spill-\\d+)\\.tmp");

  /// The number of the generation that a file belongs to, or -1.
  static long generationOf(String name) {
    Matcher matcher = GENERATION_FILE.matcher(name);
    return matcher.matches() ? Long.parseLong(matcher.group(1)) : -1;
  }

  Path lockFile() {
    return path.resolve(LOCK);
  }

  Path manifest() {
    return path.resolve(MANIFEST);
  }

  Path log(GenerationId id) {
    return id.file(path, FileRole.LOG);
  }

  boolean exists() {
    return status(path) != null;
  }

  boolean hasManifest() {
    return status(manifest()) != null;
  }

  /// Makes the folder, durably, unless it is there.
  void createFolder() throws IOException {
    Disk.Status found = status(path);
    if (found != null && !found.isFolder()) {
      throw new KindredException(path + " is a file, and a store is a folder");
    }
    disk.createFolders(path);
  }

  /// Makes an empty store, unless another process has just done so.
  void create() {
    try {
      createFolder();
      if (!disk.list(path).stream()
              .allMatch(name -> name.equals(LOCK) || generationOf(name) == 0 || Claim.makes(name))
          && !hasManifest()) {
        throw new KindredException(
            path + " is not a Kindred store (it has no manifest), and it is not empty");
      }
      Claim claim = Claim.take(this);
      try {
        if (!hasManifest()) {
          Path log = claim.draft("log");
          Path manifest = claim.draft(MANIFEST);
          Log.create(disk, log, GenerationId.EMPTY.stamp(), true, _ -> {});
          claim.require();
          disk.rename(log, log(GenerationId.EMPTY));
          draftManifest(manifest, GenerationId.EMPTY, true);
          claim.require();
          // Until a writer has synced this name, the store is empty with or without it.
          disk.rename(manifest, manifest());
          claim.trustLog();
        }
      } finally {
        claim.release(true);
      }
    } catch (IOException e) {
      throw Disk.failure("create the store", path, e);
    }
  }

  GenerationId readManifest() {
    try (Arena arena = Arena.ofConfined()) {
      StoreFile manifest = StoreFile.open(disk, manifest(), FileRole.MANIFEST, arena);
      manifest.verifyChecksums();
      return new GenerationId(manifest.root().number(), manifest.stamp());
    }
  }

  LogReader readLog(GenerationId id) {
    return new LogReader(disk, log(id), id.stamp(), lockFile());
  }

  /// Writes a manifest under another name, and makes durable the names of the files that it points
  /// to. Renaming it then makes the generation current.
  void draftManifest(Path draft, GenerationId id, boolean sync) throws IOException {
    disk.delete(draft);
    try (StoreFileWriter file = new StoreFileWriter(disk, draft, FileRole.MANIFEST, id.stamp())) {
      file.finish(new RecordWriter().number(id.number()), sync);
    }
    if (sync) {
      disk.syncFolder(path);
    }
  }

  /// Deletes the files of other generations and of loads that did not finish, as far as it can.
  /// What stays, such as a file that a reader maps on Windows, is left to the next time.
  void removeLeftovers(Claim claim) {
    try {
      List<String> names = disk.list(path);
      long current = readManifest().number();
      // After this test, the names are known not to be those of a later writer's files.
      claim.require();
      for (String name : names) {
        long generation = generationOf(name);
        if (generation < 0 ? SCRATCH_FILE.matcher(name).matches() : generation != current) {
          deleteQuietly(path.resolve(name));
        }
      }
    } catch (IOException | KindredException _) {
      // Whatever has just been committed stays committed.
    }
  }

  void deleteQuietly(Path file) {
    try {
      disk.delete(file);
    } catch (IOException _) {
      // The next writer tries again.
    }
  }

  Map<String, Long> fileSizes(Generation generation) {
    Map<String, Long> sizes = new LinkedHashMap<>();
    sizes.put(MANIFEST, size(manifest()));
    generation.files().forEach(file -> sizes.put(file.name(), file.size()));
    Path log = log(generation.id());
    sizes.put(log.getFileName().toString(), size(log));
    return sizes;
  }

  /// Zero for a file that is gone or cannot be reached.
  private long size(Path file) {
    try {
      Disk.Status status = disk.status(file);
      return status == null ? 0 : status.size();
    } catch (IOException _) {
      return 0;
    }
  }

  private Disk.@Nullable Status status(Path file) {
    try {
      return disk.status(file);
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
  }
}
