package dev.kindred.engine.batch;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;

/// Numbers the terms that a query keeps and the store lacks. Safe for many threads.
final class ComputedTerms {
  /// A term's array, and its share of the tables.
  private static final int OVERHEAD_BYTES = 56;

  private final QueryControl control;
  private byte[][] terms = new byte[8][];
  private int[] hashes = new int[8];

  /// Open addressing. An entry is a term's number plus one, so that zero is free.
  private int[] entries = new int[16];

  private int size;

  ComputedTerms(QueryControl control) {
    this.control = control;
  }

  synchronized int number(TermBuffer term, int hash) {
    int place = hash & (entries.length - 1);
    for (; entries[place] != 0; place = (place + 1) & (entries.length - 1)) {
      int number = entries[place] - 1;
      if (hashes[number] == hash
          && Arrays.equals(
              terms[number], 0, terms[number].length, term.bytes(), 0, term.length())) {
        return number;
      }
    }
    control.charge((long) OVERHEAD_BYTES + term.length());
    terms[size] = Arrays.copyOf(term.bytes(), term.length());
    hashes[size] = hash;
    entries[place] = ++size;
    if (size == terms.length) {
      grow();
    }
    return size - 1;
  }

  private void grow() {
    terms = Arrays.copyOf(terms, 2 * size);
    hashes = Arrays.copyOf(hashes, 2 * size);
    entries = new int[4 * size];
    for (int number = 0; number < size; number++) {
      int place = hashes[number] & (entries.length - 1);
      while (entries[place] != 0) {
        place = (place + 1) & (entries.length - 1);
      }
      entries[place] = number + 1;
    }
  }

  /// The bytes of a term, which the caller must not change.
  synchronized byte[] get(int number) {
    return terms[number];
  }
}
