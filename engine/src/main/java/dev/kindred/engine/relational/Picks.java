package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.expression.Evaluator;
import dev.kindred.engine.expression.Ordering;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import dev.kindred.typestats.IdRanges;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// MIN, MAX and SAMPLE of a variable, which keep one id for each group.
final class Picks implements GroupValues.Portable {
  private final Account account;
  private final boolean skipsErrors;
  private final Aggregation.Picker picker;
  private final Evaluator argument;
  private final Ordering ordering;
  private final Terms terms;
  private final BitSet failed = new BitSet();

  /// Each id plus one, so that a new group has [Dictionary#NONE].
  private long[] picks = {};

  Picks(
      Account account,
      boolean skipsErrors,
      Aggregation.Picker picker,
      Evaluator argument,
      Ordering ordering,
      Terms terms) {
    this.terms = terms;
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
    IdRanges ordered = ordering.orderedIds(ids[rows / 2]);
    if (isOneGroup(groups, rows)
        && offerExtremes(groups == null ? 0 : groups[0], ids, rows, ordered)) {
      return;
    }
    long first = ordered.isEmpty() ? 0 : ordered.first();
    long end = ordered.isEmpty() ? 0 : ordered.end();
    long sign = picker == Aggregation.Picker.MIN ? -1 : picker == Aggregation.Picker.MAX ? 1 : 0;
    long[] picked = picks;
    for (int row = 0; row < rows; row++) {
      int group = groups == null ? 0 : groups[row];
      long id = ids[row];
      long current = picked[group] - 1;
      if (id >= first && id < end && current >= first && current < end) {
        if (sign * (id - current) > 0) {
          picked[group] = id + 1;
        }
      } else if (id != Dictionary.NONE) {
        offer(group, id);
      } else if (!skipsErrors) {
        failed.set(group);
      }
    }
  }

  private static boolean isOneGroup(int @Nullable [] groups, int rows) {
    return groups == null || Arrays.equals(groups, 0, rows - 1, groups, 1, rows);
  }

  /// Offers only the least or the greatest of some ids, if all are among the `ordered`.
  private boolean offerExtremes(int group, long[] ids, int rows, IdRanges ordered) {
    long least = ids[0];
    long greatest = least;
    for (int row = 1; row < rows; row++) {
      if (ids[row] < least) {
        least = ids[row];
      }
      if (ids[row] > greatest) {
        greatest = ids[row];
      }
    }
    boolean alike = ordered.contains(least) && ordered.contains(greatest);
    if (alike) {
      offer(group, picker == Aggregation.Picker.MIN ? least : greatest);
    }
    return alike;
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
  public void absorb(Subtotals theirs, int[] mapping) {
    long[] ids = theirs.numbers().getFirst();
    terms.expect(ids, ids.length);
    for (int group = 0; group < ids.length; group++) {
      if (ids[group] != Dictionary.NONE) {
        offer(mapping[group], ids[group]);
      }
    }
    for (Subtotals.Value value : theirs.values()) {
      Term term = value.term();
      if (term == null) {
        failed.set(mapping[value.group()]);
      } else {
        offer(mapping[value.group()], terms.unstored(new TermBuffer().set(term)));
      }
    }
  }

  @Override
  public Subtotals subtotals(int count) {
    List<Subtotals.Value> values = Subtotals.failures(failed);
    long[] ids = new long[count];
    for (int group = 0; group < count; group++) {
      ids[group] = picks[group] - 1;
      if (Terms.isRunsOwn(ids[group])) {
        values.add(new Subtotals.Value(group, terms.term(ids[group]), 1));
        ids[group] = Dictionary.NONE;
      }
    }
    return new Subtotals(List.of(ids), values);
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    column[row] = failed.get(group) ? Dictionary.NONE : picks[group] - 1;
  }
}
