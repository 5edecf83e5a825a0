package dev.kindred.propertygraph.csv;

import java.util.Arrays;
import java.util.function.Function;

/// Remembers the numbers of the labels or the type that recent fields named, on one thread.
final class NameCache {
  private static final int SLOTS = 1 << 10;

  private final byte[][] fields = new byte[SLOTS][];
  private final int[][] numbers = new int[SLOTS][];
  private final Function<String, int[]> numbering;

  NameCache(Function<String, int[]> numbering) {
    this.numbering = numbering;
  }

  int[] numbers(Chunk chunk, int field) {
    int hash = 0;
    for (int position = chunk.starts[field]; position < chunk.ends[field]; position++) {
      hash = 31 * hash + chunk.bytes[position];
    }
    int slot = (hash ^ hash >>> 16) & (SLOTS - 1);
    if (fields[slot] == null || !chunk.holds(field, fields[slot])) {
      numbers[slot] = numbering.apply(chunk.text(field));
      fields[slot] = Arrays.copyOfRange(chunk.bytes, chunk.starts[field], chunk.ends[field]);
    }
    return numbers[slot];
  }
}
