package dev.kindred.store.column;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/// A mapped column of numbers, each stored little-endian in `width` bytes as its distance from
/// `base`. A width of zero makes a constant column.
///
/// Every value is read with one eight-byte load and a mask, so eight bytes must be readable from
/// the start of the last value.
public record PackedColumn(MemorySegment bytes, int width, long mask, long base, long size) {
  private static final ValueLayout.OfLong WORD =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  public static PackedColumn of(MemorySegment bytes, int width, long base, long size) {
    long mask = width == Long.BYTES ? -1 : (1L << (Byte.SIZE * width)) - 1;
    return new PackedColumn(bytes, width, mask, base, size);
  }

  public long get(long index) {
    return base + (bytes.get(WORD, index * width) & mask);
  }

  public void copy(long index, long[] into, int offset, int length) {
    long address = index * width;
    for (int i = 0; i < length; i++) {
      into[offset + i] = base + (bytes.get(WORD, address) & mask);
      address += width;
    }
  }

  /// The first index in the ascending run `[from, to)` whose value is at least `target`, or `to`.
  public long seek(long from, long to, long target) {
    long low = from;
    long length = to - from;
    while (length > 1) {
      long half = length >>> 1;
      // Arithmetic in place of a branch that the processor could not predict.
      low += half & ((get(low + half - 1) - target) >> 63);
      length -= half;
    }
    return length == 1 && get(low) < target ? low + 1 : low;
  }
}
