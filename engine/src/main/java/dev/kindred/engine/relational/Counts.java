package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Weights;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// COUNT, of rows or of bound values.
final class Counts implements GroupValues.Portable {

  private final Account account;
  private final @Nullable ColumnEvaluator counted;
  private long[] counts = {};

  /// Counts the values of an expression, or all rows if that is null.
  Counts(Account account, @Nullable ColumnEvaluator counted) {

    this.account = account;
    this.counted = counted;
  }

  @Override
  public void reserve(int groups) {
    counts = account.grow(counts, groups);
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    int rows = batch.size();
    long[] weights = batch.weights();
    Column values = counted == null ? null : counted.evaluate(batch);
    if (groups == null && values == null && weights == null) {
      counts[0] = Weights.add(counts[0], rows);
      return;
    }
    for (int row = 0; row < rows; row++) {
      if (values == null || !values.isNull(row)) {
        int group = groups == null ? 0 : groups[row];
        counts[group] = Weights.add(counts[group], weights == null ? 1 : weights[row]);
      }
    }
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    absorb(((Counts) other).counts, mapping, count);
  }

  @Override
  public void absorb(Subtotals theirs, int[] mapping) {
    long[] more = theirs.numbers().getFirst();
    absorb(more, mapping, more.length);
  }

  private void absorb(long[] more, int[] mapping, int count) {
    for (int group = 0; group < count; group++) {
      counts[mapping[group]] = Weights.add(counts[mapping[group]], more[group]);
    }
  }

  @Override
  public Subtotals subtotals(int count) {
    return new Subtotals(List.of(Arrays.copyOf(counts, count)), List.of());
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    ids.writeInteger(counts[group], column, row);
  }
}
