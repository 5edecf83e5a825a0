package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.file.StoreFile;
import dev.kindred.store.generation.GenerationId;
import dev.kindred.store.log.Changes;
import dev.kindred.store.log.Log;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;

/// Copies one state of a store to a folder, which becomes a store only once the copy is whole.
final class Backup {
  private static final int COPIED_AT_ONCE = 1 << 18;

  private final StoreFolder target;
  private final Disk disk;

  /// What this has begun to write, the latest first.
  private final Deque<Path> written = new ArrayDeque<>();

  private Backup(StoreFolder target) {
    this.target = target;
    this.disk = target.disk();
  }

  /// Writes a state, and some more small files by name, to a folder that is new or empty.
  static void write(State state, Map<String, byte[]> extras, StoreFolder target) {
    state.generation().verifyChecksums();
    Backup backup = new Backup(target);
    try {
      backup.copy(state, extras);
    } catch (IOException e) {
      throw Disk.failure("write", target.path(), e);
    } finally {
      backup.written.forEach(target::deleteQuietly);
    }
  }

  private void copy(State state, Map<String, byte[]> extras) throws IOException {
    target.createFolder();
    if (!disk.list(target.path()).isEmpty()) {
      throw new KindredException(
          target.path() + " is not empty, and a backup goes to a new folder");
    }
    for (StoreFile file : state.generation().files()) {
      copy(file.bytes(), target.path().resolve(file.name()));
    }
    for (Map.Entry<String, byte[]> extra : extras.entrySet()) {
      copy(MemorySegment.ofArray(extra.getValue()), target.path().resolve(extra.getKey()));
    }
    GenerationId id = state.generation().id();
    written.push(target.log(id));
    Log.create(disk, target.log(id), id.stamp(), true, Changes.of(state.graph())::forEachRecord);
    Path draft = target.path().resolve("manifest.tmp");
    written.push(draft);
    target.draftManifest(draft, id, true);
    // From here on the folder may be a store, and so must stay whole.
    written.clear();
    disk.rename(draft, target.manifest());
    disk.syncFolder(target.path());
  }

  private void copy(MemorySegment bytes, Path path) throws IOException {
    try (OpenFile file = disk.open(path, Disk.Mode.CREATE)) {
      written.push(path);
      byte[] piece = new byte[(int) Math.min(COPIED_AT_ONCE, bytes.byteSize())];
      for (long offset = 0; offset < bytes.byteSize(); offset += piece.length) {
        int length = (int) Math.min(piece.length, bytes.byteSize() - offset);
        MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, offset, piece, 0, length);
        file.write(offset, piece, 0, length);
      }
      file.sync();
    }
  }
}
