package dev.kindred.store.load;

import dev.kindred.store.KindredException;

/// Sorts provisional numbers by the bytes of their entries in the log. For one thread.
final class TermSorter {
  private static final int DIGIT_BYTES = 7;

  /// Digits are read in batches, so that the processor overlaps their cache misses.
  private static final int BATCH = 256;

  private final TermLog log;
  private final Longs addresses;
  private final Ints order;
  private final Longs digits;
  private final Sorter sorter;
  private final long[] batch = new long[BATCH];

  /// @param addresses by provisional number, the entry by which a term sorts
  /// @param order the numbers to sort
  /// @param digits working space, with a place for each of those
  TermSorter(TermLog log, Longs addresses, Ints order, Longs digits, Sorter sorter) {
    this.log = log;
    this.addresses = addresses;
    this.order = order;
    this.digits = digits;
    this.sorter = sorter;
  }

  /// Sorts terms that agree in their first `agreed` bytes, seven bytes at a time. The largest run
  /// of ties is taken by the loop, which bounds the recursion however long the terms are.
  void sort(int start, int end, int agreed) {
    int from = start;
    int to = end;
    for (int depth = agreed; to - from > 1; depth += DIGIT_BYTES) {
      if (!readDigits(from, to, depth)) {
        requireLonger(from);
        continue;
      }
      sorter.sort(digits, order, from, to);
      int runStart = from;
      int limit = to;
      to = from;
      while (runStart < limit) {
        int runEnd = (int) digits.runEnd(runStart, limit);
        if (runEnd - runStart > 1) {
          requireLonger(runStart);
        }
        if (runEnd - runStart > to - from) {
          sort(from, to, depth + DIGIT_BYTES);
          from = runStart;
          to = runEnd;
        } else if (runEnd - runStart > 1) {
          sort(runStart, runEnd, depth + DIGIT_BYTES);
        }
        runStart = runEnd;
      }
    }
  }

  /// Terms that tie must go on, or they are equal.
  private void requireLonger(int index) {
    if (TermLog.isLast(digits.get(index))) {
      throw repeated();
    }
  }

  static KindredException repeated() {
    return new KindredException("A term that was given to the load as unique came twice");
  }

  /// Returns whether any two differ.
  private boolean readDigits(int from, int to, int depth) {
    long anyBits = 0;
    long allBits = -1;
    for (int first = from; first < to; first += BATCH) {
      int count = Math.min(BATCH, to - first);
      for (int index = 0; index < count; index++) {
        batch[index] = addresses.get(order.get(first + index));
      }
      for (int index = 0; index < count; index++) {
        long digit = log.digit(batch[index], depth);
        digits.set(first + index, digit);
        anyBits |= digit;
        allBits &= digit;
      }
    }
    return anyBits != allBits;
  }
}
