package dev.kindred.store.load;

import dev.kindred.store.file.Bytes;
import java.lang.foreign.MemorySegment;

/// An array of `long` in [Scratch] space.
record Longs(MemorySegment bytes) {
  static Longs allocate(Scratch scratch, long size) {
    return new Longs(scratch.allocate(size * Long.BYTES));
  }

  long size() {
    return bytes.byteSize() / Long.BYTES;
  }

  long get(long index) {
    return bytes.get(Bytes.LONG, index * Long.BYTES);
  }

  void set(long index, long value) {
    bytes.set(Bytes.LONG, index * Long.BYTES, value);
  }

  Longs slice(long from, long to) {
    return new Longs(bytes.asSlice(from * Long.BYTES, (to - from) * Long.BYTES));
  }

  /// The end of the run of equal values that starts at `from`, or `limit` if that is sooner.
  long runEnd(long from, long limit) {
    long value = get(from);
    long end = from + 1;
    while (end < limit && get(end) == value) {
      end++;
    }
    return end;
  }
}
