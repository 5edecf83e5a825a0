package dev.kindred.store.file;

import dev.kindred.store.DamagedStoreException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/// The checksums of a mapped file's blocks, and which of those have been verified. Threads race
/// harmlessly: at worst two verify the same block.
final class Checksums {
  private final Path path;
  private final MemorySegment content;
  private final MemorySegment table;
  private final int blockShift;
  private final boolean[] verified;

  /// @param table a CRC32C for each block of `content`
  /// @param blockShift a block has two to this power bytes
  Checksums(Path path, MemorySegment content, MemorySegment table, int blockShift) {
    this.path = path;
    this.content = content;
    this.table = table;
    this.blockShift = blockShift;
    this.verified = new boolean[Math.toIntExact(table.byteSize() / Integer.BYTES)];
  }

  int blockOf(long offset) {
    return (int) (offset >>> blockShift);
  }

  boolean isVerified(int block) {
    return verified[block];
  }

  /// Verifies the bytes `[from, to)`, unless that has been done.
  void verify(long from, long to) {
    if (from < 0 || to < from || to > content.byteSize()) {
      throw new DamagedStoreException(path, "it points outside itself");
    }
    for (int block = blockOf(from); from < to && block <= blockOf(to - 1); block++) {
      if (!verified[block]) {
        require(block);
      }
    }
  }

  /// Verifies the blocks that start among the bytes `[from, to)`, and reports no damage.
  void verifyAhead(long from, long to) {
    for (int block = blockOf(from); block < verified.length && block <= blockOf(to - 1); block++) {
      if (!verified[block] && (long) block << blockShift >= from) {
        boolean _ = read(block);
      }
    }
  }

  /// Reads every block again.
  void verifyAll() {
    for (int block = 0; block < verified.length; block++) {
      require(block);
    }
  }

  private void require(int block) {
    if (!read(block)) {
      long start = (long) block << blockShift;
      throw new DamagedStoreException(
          path,
          "the bytes from "
              + start
              + " to "
              + end(start)
              + " cannot be read, or do not match their checksum");
    }
  }

  /// Reads a block, and says whether it is sound.
  boolean read(int block) {
    long start = (long) block << blockShift;
    boolean sound;
    try {
      sound =
          Bytes.checksum(content.asSlice(start, end(start) - start))
              == table.getAtIndex(Bytes.INT, block);
    } catch (InternalError _) {
      // This is how the runtime reports a mapped page that the disk cannot deliver.
      sound = false;
    }
    verified[block] = sound;
    return sound;
  }

  private long end(long start) {
    return Math.min(content.byteSize(), start + (1L << blockShift));
  }
}
