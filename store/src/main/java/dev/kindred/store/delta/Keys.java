package dev.kindred.store.delta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/// An immutable sorted set of keys of three numbers. A changed copy shares all the leaves that the
/// change does not touch.
final class Keys {
  static final Keys EMPTY = new Keys(new long[0][]);
  static final int WIDTH = 3;

  private static final int LEAF_LENGTH = 64 * WIDTH;

  private final long[][] leaves;

  /// The number of keys before each leaf, and before the end.
  private final int[] before;

  private Keys(long[][] leaves) {
    this.leaves = leaves;
    this.before = new int[leaves.length + 1];
    for (int leaf = 0; leaf < leaves.length; leaf++) {
      before[leaf + 1] = before[leaf] + leaves[leaf].length / WIDTH;
    }
  }

  int size() {
    return before[leaves.length];
  }

  /// The number of keys whose first number is less than `first`.
  int rank(long first) {
    return rank(new long[] {first, Long.MIN_VALUE, Long.MIN_VALUE});
  }

  /// The number of keys that come before all that start with two numbers.
  int rank(long first, long second) {
    return rank(new long[] {first, second, Long.MIN_VALUE});
  }

  boolean contains(long... key) {
    if (leaves.length == 0) {
      return false;
    }
    long[] leaf = leaves[leafOf(key)];
    int position = rankIn(leaf, key) * WIDTH;
    return position < leaf.length && compare(leaf, position, key) == 0;
  }

  /// The keys that start with `first`, one after another.
  long[] startingWith(long first) {
    if (leaves.length == 0) {
      return new long[0];
    }
    long[] key = {first, Long.MIN_VALUE, Long.MIN_VALUE};
    int number = leafOf(key);
    long[] leaf = leaves[number];
    int start = rankIn(leaf, key) * WIDTH;
    int end = start;
    while (end < leaf.length && leaf[end] == first) {
      end += WIDTH;
    }
    // Most lists end within their leaf, and need no second search.
    return end < leaf.length
        ? Arrays.copyOfRange(leaf, start, end)
        : slice(before[number] + start / WIDTH, rank(first + 1));
  }

  /// The keys of the ranks `[from, to)`, one after another.
  long[] slice(int from, int to) {
    long[] keys = new long[(to - from) * WIDTH];
    int found = Arrays.binarySearch(before, from);
    for (int leaf = found >= 0 ? found : -found - 2, rank = from; rank < to; leaf++) {
      int count = Math.min(to, before[leaf + 1]) - rank;
      System.arraycopy(
          leaves[leaf], (rank - before[leaf]) * WIDTH, keys, (rank - from) * WIDTH, count * WIDTH);
      rank += count;
    }
    return keys;
  }

  /// This set without those of some distinct keys that it has, and with those that it lacks.
  Keys toggle(List<long[]> toggled) {
    return toggleSorted(sorted(toggled));
  }

  static List<long[]> sorted(List<long[]> keys) {
    long[][] all = keys.toArray(long[][]::new);
    Arrays.sort(all, (first, second) -> compare(first, 0, second));
    return Arrays.asList(all);
  }

  /// As [#toggle], for keys that are [#sorted].
  Keys toggleSorted(List<long[]> keys) {
    if (keys.isEmpty()) {
      return this;
    }
    List<long[]> result = new ArrayList<>(leaves.length + 1);
    int copied = 0;
    for (int from = 0, to; from < keys.size(); from = to) {
      int leaf = leafOf(keys.get(from));
      to = from + 1;
      while (to < keys.size()
          && (leaf + 1 >= leaves.length || compare(leaves[leaf + 1], 0, keys.get(to)) > 0)) {
        to++;
      }
      result.addAll(Arrays.asList(leaves).subList(copied, leaf));
      merge(leaf < leaves.length ? leaves[leaf] : new long[0], keys.subList(from, to), result);
      copied = Math.min(leaves.length, leaf + 1);
    }
    result.addAll(Arrays.asList(leaves).subList(copied, leaves.length));
    return new Keys(result.toArray(long[][]::new));
  }

  private static void merge(long[] leaf, List<long[]> keys, List<long[]> result) {
    long[] merged = new long[leaf.length + keys.size() * WIDTH];
    int length = 0;
    int position = 0;
    for (long[] key : keys) {
      while (position < leaf.length && compare(leaf, position, key) < 0) {
        System.arraycopy(leaf, position, merged, length, WIDTH);
        position += WIDTH;
        length += WIDTH;
      }
      if (position < leaf.length && compare(leaf, position, key) == 0) {
        position += WIDTH;
      } else {
        System.arraycopy(key, 0, merged, length, WIDTH);
        length += WIDTH;
      }
    }
    System.arraycopy(leaf, position, merged, length, leaf.length - position);
    length += leaf.length - position;
    for (int start = 0, end; start < length; start = end) {
      end = length - start < 2 * LEAF_LENGTH ? length : start + LEAF_LENGTH;
      result.add(Arrays.copyOfRange(merged, start, end));
    }
  }

  private int rank(long[] key) {
    if (leaves.length == 0) {
      return 0;
    }
    int leaf = leafOf(key);
    return before[leaf] + rankIn(leaves[leaf], key);
  }

  private static int rankIn(long[] leaf, long[] key) {
    int low = 0;
    int high = leaf.length / WIDTH;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(leaf, middle * WIDTH, key) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /// The last leaf that does not start after a key, or else the first.
  private int leafOf(long[] key) {
    int low = 0;
    int high = leaves.length - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (compare(leaves[middle], 0, key) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  private static int compare(long[] leaf, int position, long[] key) {
    int order = Long.compare(leaf[position], key[0]);
    order = order != 0 ? order : Long.compare(leaf[position + 1], key[1]);
    return order != 0 ? order : Long.compare(leaf[position + 2], key[2]);
  }
}
