package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// A load's working space outside the heap: memory within an allowance, and beyond it a mapped
/// temporary file, which the system can page out. Safe for many threads.
final class Scratch implements AutoCloseable {
  private static final int PAGE_BYTES = 1 << 16;

  /// Memory comes in slabs of this size where it can, since the system backs only large blocks with
  /// huge pages. Those make reading at random much faster.
  private static final int SLAB_BYTES = 1 << 26;

  private final Disk disk;
  private final Path directory;

  @SuppressWarnings("MustBeClosedChecker") // It is closed with this.
  private final Arena arena = Arena.ofShared();

  private long allowance;
  private long allocated;
  private MemorySegment slab = MemorySegment.NULL;
  private @Nullable OpenFile file;
  private long fileSize;

  Scratch(Disk disk, Path directory, long allowance) {
    this.disk = disk;
    this.directory = directory;
    this.allowance = allowance;
  }

  /// Zeroed space, which lasts until this closes.
  MemorySegment allocate(long bytes) {
    if (bytes >= SLAB_BYTES / 1024 && bytes <= SLAB_BYTES / 8) {
      MemorySegment piece = cutFromSlab(bytes);
      if (piece != null) {
        return piece;
      }
    }
    return fitsMemory(bytes) ? arena.allocate(bytes, Long.BYTES) : map(bytes);
  }

  /// A piece of a slab, once the load has used a slab's worth, and while slabs fit the allowance.
  private synchronized @Nullable MemorySegment cutFromSlab(long bytes) {
    if (bytes > slab.byteSize()) {
      if (allocated < SLAB_BYTES || !fitsMemory(SLAB_BYTES)) {
        return null;
      }
      slab = arena.allocate(SLAB_BYTES, Long.BYTES);
    }
    MemorySegment piece = slab.asSlice(0, bytes);
    slab = slab.asSlice(Math.ceilDiv(bytes, Long.BYTES) * Long.BYTES);
    return piece;
  }

  private synchronized boolean fitsMemory(long bytes) {
    if (bytes > allowance) {
      return false;
    }
    allowance -= bytes;
    allocated += bytes;
    return true;
  }

  private synchronized MemorySegment map(long bytes) {
    try {
      if (file == null) {
        file = openTemporary("scratch");
      }
      byte[] zeros = new byte[PAGE_BYTES];
      // Writing claims the disk space now. A mapped hole that found none later would be a fault.
      long start = fileSize;
      for (; fileSize < start + bytes; fileSize += PAGE_BYTES) {
        file.write(fileSize, zeros);
      }
      return file.mapForWriting(start, bytes, arena);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  Path temporaryPath(String name) {
    return directory.resolve(name + ".tmp");
  }

  OpenFile openTemporary(String name) throws IOException {
    return disk.open(temporaryPath(name), Disk.Mode.TEMPORARY);
  }

  KindredException failure(IOException cause) {
    return Disk.failure("use temporary files in", directory, cause);
  }

  @Override
  public synchronized void close() {
    arena.close();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
