package dev.kindred.typestats;

import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Some rows drawn evenly from an intermediate result, as a column for each bound variable.
///
/// @param complete whether they are all of its rows
public record Sample(long[] @Nullable [] columns, int size, boolean complete) {
  private static final int STREAMS = 8;

  /// No knowledge of any row.
  public static Sample unknown(int variables) {
    return new Sample(new long[variables][], 0, false);
  }

  /// The one row, binding nothing, from which matching starts.
  public static Sample unit(int variables) {
    return new Sample(new long[variables][], 1, true);
  }

  /// How often a variable's values fall from one row to the next, which is taken to be always where
  /// the rows are too few to tell. Related vertices often have ids in the same order. Each kind
  /// counts alone, because a few ascending streams read memory as quickly as one.
  public int descents(int variable, Kinds kinds) {
    long[] column = columns[variable];
    if (column == null || size < 16) {
      return size;
    }
    int descents = 0;
    long[] latest = new long[STREAMS];
    for (int row = 0; row < size; row++) {
      int stream = kinds.indexOf(column[row]) % STREAMS;
      descents += column[row] < latest[stream] ? 1 : 0;
      latest[stream] = column[row];
    }
    return descents;
  }

  /// The value of a link's end in each row.
  long[] values(Link.End end) {
    long[] column = end.isConstant() ? null : columns[end.variable()];
    if (column == null) {
      column = new long[size];
      Arrays.fill(column, end.id());
    }
    return column;
  }

  /// The rows `parents[0..count)`, of which there may be several for one of these.
  Sample select(int[] parents, int count, boolean all) {
    long[] @Nullable [] selected = new long[columns.length][];
    for (int variable = 0; variable < columns.length; variable++) {
      long[] column = columns[variable];
      if (column != null) {
        long[] copy = new long[count];
        for (int row = 0; row < count; row++) {
          copy[row] = column[parents[row]];
        }
        selected[variable] = copy;
      }
    }
    return new Sample(selected, count, complete && all);
  }
}
