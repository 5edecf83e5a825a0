package dev.kindred.store.load;

import dev.kindred.store.file.Bytes;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Sorts keys that are not negative, each with an optional value, in place in scratch space. A
/// range is split there by key until its parts fit a bounded run, and each run is radix sorted on
/// the heap. For one thread, which reuses its buffers.
final class Sorter {
  private static final int BYTES_PER_ENTRY = 2 * (Long.BYTES + Integer.BYTES);
  private static final int LONGEST_RUN = 1 << 20;
  private static final int INSERTION_LIMIT = 24;
  private static final int WIDEST_DIGIT = 11;

  private final int runLimit;
  private final List<int[]> countsByDepth = new ArrayList<>();
  private long[] keys = {};
  private long[] spareKeys = {};
  private int[] values = {};
  private int[] spareValues = {};

  Sorter(long budgetBytes) {
    runLimit = Math.clamp(budgetBytes / BYTES_PER_ENTRY, 64, LONGEST_RUN);
  }

  void sort(Longs keyColumn, @Nullable Ints valueColumn, long from, long to) {
    if (to - from <= runLimit) {
      sortRun(keyColumn, valueColumn, from, (int) (to - from));
      return;
    }
    long least = Long.MAX_VALUE;
    long greatest = 0;
    for (long index = from; index < to; index++) {
      least = Math.min(least, keyColumn.get(index));
      greatest = Math.max(greatest, keyColumn.get(index));
    }
    if (least < greatest) {
      long split = partition(keyColumn, valueColumn, from, to, (least + greatest) >>> 1);
      sort(keyColumn, valueColumn, from, split);
      sort(keyColumn, valueColumn, split, to);
    }
  }

  /// Moves the keys up to `pivot` to the front, and returns their end. It swaps at every step,
  /// which is cheaper than a branch on the key.
  private static long partition(Longs keys, @Nullable Ints values, long from, long to, long pivot) {
    long split = from;
    for (long index = from; index < to; index++) {
      long key = keys.get(index);
      keys.set(index, keys.get(split));
      keys.set(split, key);
      if (values != null) {
        int value = values.get(index);
        values.set(index, values.get(split));
        values.set(split, value);
      }
      split += ~(pivot - key) >>> 63;
    }
    return split;
  }

  private void sortRun(Longs keyColumn, @Nullable Ints valueColumn, long from, int size) {
    if (size > keys.length) {
      int capacity = Math.clamp(2L * keys.length, size, runLimit);
      keys = new long[capacity];
      spareKeys = new long[capacity];
      values = new int[capacity];
      spareValues = new int[capacity];
    }
    MemorySegment.copy(keyColumn.bytes(), Bytes.LONG, from * Long.BYTES, keys, 0, size);
    if (valueColumn != null) {
      MemorySegment.copy(valueColumn.bytes(), Bytes.INT, from * Integer.BYTES, values, 0, size);
    }
    radixSort(0, size, 0);
    MemorySegment.copy(keys, 0, keyColumn.bytes(), Bytes.LONG, from * Long.BYTES, size);
    if (valueColumn != null) {
      MemorySegment.copy(values, 0, valueColumn.bytes(), Bytes.INT, from * Integer.BYTES, size);
    }
  }

  /// Most significant digit first. Each digit is cut from the range that the keys really span.
  private void radixSort(int from, int to, int depth) {
    if (to - from <= INSERTION_LIMIT) {
      insertionSort(from, to);
      return;
    }
    long least = keys[from];
    long greatest = least;
    long descents = 0;
    for (int i = from + 1; i < to; i++) {
      least = Math.min(least, keys[i]);
      greatest = Math.max(greatest, keys[i]);
      descents |= keys[i] - keys[i - 1];
    }
    if (descents >= 0) {
      return;
    }
    int digitBits = Math.min(WIDEST_DIGIT, Bytes.bitsFor(to - from) - 1);
    int shift = Math.max(0, Bytes.bitsFor(greatest - least) - digitBits);
    int buckets = (int) ((greatest - least) >>> shift) + 1;
    if (depth == countsByDepth.size()) {
      countsByDepth.add(new int[1 << WIDEST_DIGIT]);
    }
    int[] ends = countsByDepth.get(depth);
    distribute(from, to, least, shift, ends, buckets);
    int start = from;
    for (int bucket = 0; bucket < buckets; bucket++) {
      if (ends[bucket] - start > 1) {
        radixSort(start, ends[bucket], depth + 1);
      }
      start = ends[bucket];
    }
  }

  private void distribute(int from, int to, long least, int shift, int[] ends, int buckets) {
    Arrays.fill(ends, 0, buckets, 0);
    for (int i = from; i < to; i++) {
      ends[(int) ((keys[i] - least) >>> shift)]++;
    }
    int start = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      int size = ends[bucket];
      ends[bucket] = from + start;
      start += size;
    }
    for (int i = from; i < to; i++) {
      int target = ends[(int) ((keys[i] - least) >>> shift)]++ - from;
      spareKeys[target] = keys[i];
      spareValues[target] = values[i];
    }
    System.arraycopy(spareKeys, 0, keys, from, to - from);
    System.arraycopy(spareValues, 0, values, from, to - from);
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int value = values[i];
      int hole = i;
      for (; hole > from && keys[hole - 1] > key; hole--) {
        keys[hole] = keys[hole - 1];
        values[hole] = values[hole - 1];
      }
      keys[hole] = key;
      values[hole] = value;
    }
  }
}
