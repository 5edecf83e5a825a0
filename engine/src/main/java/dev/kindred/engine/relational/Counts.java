package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Weights;
import dev.kindred.store.graph.Dictionary;
import org.jspecify.annotations.Nullable;

/// COUNT, of rows or of bound values.
final class Counts implements GroupValues {

  private final Account account;
  private final boolean allRows;
  private long[] counts = {};

  Counts(Account account, Aggregation.Counter counter) {

    this.account = account;
    this.allRows = counter == Aggregation.Counter.ROWS;
  }

  @Override
  public void reserve(int groups) {
    counts = account.grow(counts, groups);
  }

  @Override
  public void add(
      int @Nullable [] groups, long[][] arguments, long @Nullable [] weights, int rows) {
    if (groups == null && allRows && weights == null) {
      counts[0] = Weights.add(counts[0], rows);
      return;
    }
    for (int row = 0; row < rows; row++) {
      if (allRows || arguments[0][row] != Dictionary.NONE) {
        int group = groups == null ? 0 : groups[row];
        counts[group] = Weights.add(counts[group], weights == null ? 1 : weights[row]);
      }
    }
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    for (int group = 0; group < count; group++) {
      counts[mapping[group]] = Weights.add(counts[mapping[group]], ((Counts) other).counts[group]);
    }
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    ids.writeInteger(counts[group], column, row);
  }
}
