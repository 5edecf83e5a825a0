package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.load.NumberedLoad;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.store.term.TermCheck;
import java.util.Arrays;

/// Spells one term for each row of a chunk, and hands them on a batch at a time, since the load
/// looks terms up faster together. For one thread.
final class TermBatch {
  /// What stands for a row's term where it has none.
  static final int NONE = -1;

  /// A buffer that has held a longer term is dropped, or in time each would be that large.
  private static final int LONGEST_KEPT = 1 << 16;

  private final TermBuffer[] terms = new TermBuffer[NumberedLoad.BATCH];
  private final int[] rows = new int[NumberedLoad.BATCH];
  private final int[] found = new int[NumberedLoad.BATCH];

  interface Speller {
    /// Returns whether the row has a term, or throws what is wrong with it.
    boolean spell(int row, TermBuffer into);
  }

  interface Lookup {
    void number(TermBuffer[] terms, int count, int[] numbers);
  }

  TermBatch() {
    Arrays.setAll(terms, _ -> new TermBuffer());
  }

  /// The number of each row's term, in `spare` if that is large enough.
  int[] numbers(Chunk chunk, Speller speller, Lookup lookup, int[] spare) {
    int[] numbers = spare.length >= chunk.rows ? spare : new int[chunk.rows + chunk.rows / 8];
    int row = 0;
    while (row < chunk.rows) {
      int count = 0;
      try {
        for (; row < chunk.rows && count < terms.length; row++) {
          numbers[row] = NONE;
          if (speller.spell(row, terms[count])) {
            rows[count++] = row;
          }
        }
      } catch (IllegalArgumentException | StatementException | TermCheck.RefusedException e) {
        chunk.fail(row, e);
      }
      lookup.number(terms, count, found);
      for (int index = 0; index < count; index++) {
        numbers[rows[index]] = found[index];
        if (terms[index].length() > LONGEST_KEPT) {
          terms[index] = new TermBuffer();
        }
      }
    }
    return numbers;
  }
}
