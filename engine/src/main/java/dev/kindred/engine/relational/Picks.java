package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.expression.Evaluator;
import dev.kindred.engine.expression.Ordering;
import dev.kindred.store.graph.Dictionary;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// MIN, MAX and SAMPLE of a variable, which keep one id for each group.
final class Picks implements GroupValues {
  private final Account account;
  private final boolean skipsErrors;
  private final Aggregation.Picker picker;
  private final Evaluator argument;
  private final Ordering ordering;
  private final BitSet failed = new BitSet();

  /// Each id plus one, so that a new group has [Dictionary#NONE].
  private long[] picks = {};

  Picks(
      Account account,
      boolean skipsErrors,
      Aggregation.Picker picker,
      Evaluator argument,
      Ordering ordering) {
    this.argument = argument;
    this.account = account;
    this.skipsErrors = skipsErrors;
    this.picker = picker;
    this.ordering = ordering;
  }

  @Override
  public void reserve(int groups) {
    picks = account.grow(picks, groups);
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    int rows = batch.size();
    long[] ids = argument.evaluate(batch);
    for (int row = 0; row < rows; row++) {
      int group = groups == null ? 0 : groups[row];
      if (ids[row] != Dictionary.NONE) {
        offer(group, ids[row]);
      } else if (!skipsErrors) {
        failed.set(group);
      }
    }
  }

  private void offer(int group, long id) {
    long current = picks[group] - 1;
    boolean better =
        current == Dictionary.NONE
            || switch (picker) {
              case MIN -> ordering.precedes(id, current);
              case MAX -> ordering.precedes(current, id);
              case SAMPLE -> false;
            };
    if (better) {
      picks[group] = id + 1;
    }
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    Picks theirs = (Picks) other;
    theirs.failed.stream().forEach(group -> failed.set(mapping[group]));
    for (int group = 0; group < count; group++) {
      if (theirs.picks[group] != 0) {
        offer(mapping[group], theirs.picks[group] - 1);
      }
    }
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    column[row] = failed.get(group) ? Dictionary.NONE : picks[group] - 1;
  }
}
