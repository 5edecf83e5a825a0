package dev.kindred.store.load;

import dev.kindred.store.file.Bytes;
import java.lang.foreign.MemorySegment;

/// An array of `int` in [Scratch] space.
record Ints(MemorySegment bytes) {
  static Ints allocate(Scratch scratch, long size) {
    return new Ints(scratch.allocate(size * Integer.BYTES));
  }

  long size() {
    return bytes.byteSize() / Integer.BYTES;
  }

  int get(long index) {
    return bytes.get(Bytes.INT, index * Integer.BYTES);
  }

  void set(long index, int value) {
    bytes.set(Bytes.INT, index * Integer.BYTES, value);
  }

  Ints slice(long from, long to) {
    return new Ints(bytes.asSlice(from * Integer.BYTES, (to - from) * Integer.BYTES));
  }
}
