package dev.kindred.cypher.path;

import java.util.Arrays;

/// Numbers pairs of a node and a small integer from zero, in the order in which they are added.
final class PairIndex {
  static final int ABSENT = -1;

  private static final int FIRST_CAPACITY = 32;
  private static final int PAIR_BYTES = Long.BYTES + 3 * Integer.BYTES;

  private final Effort effort;
  private long[] nodes = new long[FIRST_CAPACITY];
  private int[] tags = new int[FIRST_CAPACITY];

  /// One more than each pair's number, by its hash.
  private int[] slots = new int[2 * FIRST_CAPACITY];

  private int size;

  PairIndex(Effort effort) {
    this.effort = effort;
  }

  int size() {
    return size;
  }

  long node(int number) {
    return nodes[number];
  }

  int tag(int number) {
    return tags[number];
  }

  int find(long node, int tag) {
    return slots[slot(node, tag)] - 1;
  }

  /// Adds a pair that is absent, and returns its number.
  int add(long node, int tag) {
    if (size == nodes.length) {
      effort.hold((long) PAIR_BYTES * size);
      nodes = Arrays.copyOf(nodes, Math.multiplyExact(2, size));
      tags = Arrays.copyOf(tags, nodes.length);
      slots = new int[Math.multiplyExact(2, nodes.length)];
      for (int number = 0; number < size; number++) {
        slots[slot(nodes[number], tags[number])] = number + 1;
      }
    }
    nodes[size] = node;
    tags[size] = tag;
    slots[slot(node, tag)] = ++size;
    return size - 1;
  }

  /// Takes time for the pairs that it has, and not for the most that it ever had.
  void clear() {
    while (size > 0) {
      size--;
      slots[slot(nodes[size], tags[size])] = 0;
    }
  }

  private int slot(long node, int tag) {
    int mask = slots.length - 1;
    int slot =
        (int)
            (((node + ((long) tag << 36)) * 0x9E3779B97F4A7C15L)
                >>> Long.numberOfLeadingZeros(mask));
    for (int held = slots[slot];
        held != 0 && (nodes[held - 1] != node || tags[held - 1] != tag);
        held = slots[slot]) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
