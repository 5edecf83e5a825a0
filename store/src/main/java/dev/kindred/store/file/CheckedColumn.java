package dev.kindred.store.file;

import dev.kindred.store.column.PackedColumn;
import org.jspecify.annotations.Nullable;

/// A column of a file, whose blocks are verified as its values are first read. A hot loop reads
/// [#unchecked] instead, where it has called [#verify] or seen that the column [#isVerified].
///
/// Threads race harmlessly here: at worst one verifies again what another has.
public final class CheckedColumn {
  private final PackedColumn values;
  private final long offset;
  private final int lastBlock;

  /// Null once all of the column is verified.
  private @Nullable Checksums checksums;

  /// The column's blocks before this one are verified.
  private int nextBlock;

  CheckedColumn(PackedColumn values, long offset, Checksums checksums) {
    long bytes = values.size() * values.width();
    this.values = values;
    this.offset = offset;
    this.checksums = bytes == 0 ? null : checksums;
    this.nextBlock = checksums.blockOf(offset);
    this.lastBlock = checksums.blockOf(offset + bytes - 1);
  }

  /// A column that no file holds.
  public CheckedColumn(PackedColumn values) {
    this.values = values;
    this.offset = 0;
    this.lastBlock = 0;
  }

  public long size() {
    return values.size();
  }

  /// Where the column starts in its file.
  public long offset() {
    return offset;
  }

  public PackedColumn unchecked() {
    return values;
  }

  public boolean isVerified() {
    return checksums == null;
  }

  public long get(long index) {
    verify(index, index + 1);
    return values.get(index);
  }

  public void copy(long index, long[] into, int length) {
    verify(index, index + length);
    values.copy(index, into, 0, length);
  }

  /// The first index of this ascending column whose value is at least `target`, or its size.
  public long seek(long target) {
    long low = 0;
    long high = size();
    while (low < high && !isVerified()) {
      long middle = (low + high) >>> 1;
      if (get(middle) < target) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return values.seek(low, high, target);
  }

  /// Verifies the values `[from, to)`.
  public void verify(long from, long to) {
    Checksums unfinished = checksums;
    if (unfinished != null) {
      unfinished.verify(offset + from * values.width(), offset + to * values.width());
      skipVerified(unfinished);
    }
  }

  /// Verifies up to some blocks that nobody has asked for, so that a column in heavy use comes to
  /// need no checks. Damage there is left for whoever reads it.
  public void verifyAhead(long blocks) {
    Checksums unfinished = checksums;
    if (unfinished == null) {
      return;
    }
    for (long left = blocks; left > 0; left--) {
      int block = skipVerified(unfinished);
      if (block > lastBlock || !unfinished.read(block)) {
        return;
      }
    }
  }

  private int skipVerified(Checksums unfinished) {
    int first = nextBlock;
    int block = first;
    while (block <= lastBlock && unfinished.isVerified(block)) {
      block++;
    }
    if (block > lastBlock) {
      checksums = null;
    } else if (block > first) {
      nextBlock = block;
    }
    return block;
  }
}
