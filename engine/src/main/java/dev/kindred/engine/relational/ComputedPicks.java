package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.TermOrder;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.kernel.Comparing;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// MIN, MAX and SAMPLE of an expression. Of each batch, only a group's best row becomes a term.
final class ComputedPicks implements GroupValues.Portable {
  private static final int PICK_BYTES = 256;

  private final TermOrder order;
  private final Account account;
  private final boolean skipsErrors;
  private final Aggregation.Picker picker;
  private final ColumnEvaluator argument;
  private final BitSet failed = new BitSet();
  private final List<@Nullable Pick> picks = new ArrayList<>();

  /// For each group, one more than its best row of the batch so far.
  private int[] bestRows = {};

  private record Pick(Term term, TermOrder.Key key) {}

  ComputedPicks(
      Worker worker,
      Account account,
      boolean skipsErrors,
      Aggregation.Picker picker,
      ColumnEvaluator argument) {
    this.order = worker.run().order();
    this.account = account;
    this.skipsErrors = skipsErrors;
    this.picker = picker;
    this.argument = argument;
  }

  @Override
  public void reserve(int groups) {
    bestRows = account.grow(bestRows, groups);
    while (picks.size() < groups) {
      picks.add(null);
    }
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    Column values = argument.evaluate(batch);
    for (int row = 0; row < batch.size(); row++) {
      int group = groups == null ? 0 : groups[row];
      int best = bestRows[group] - 1;
      int comparison =
          values.isOdd(row)
              ? Comparing.UNKNOWN
              : best < 0 ? 0 : Comparing.order(values, row, values, best);
      if (comparison == Comparing.UNKNOWN) {
        offer(group, values.term(row));
      } else if (best < 0 || isBetter(comparison)) {
        bestRows[group] = row + 1;
      }
    }
    for (int row = 0; row < batch.size(); row++) {
      int group = groups == null ? 0 : groups[row];
      if (bestRows[group] == row + 1) {
        bestRows[group] = 0;
        offer(group, values.term(row));
      }
    }
  }

  private boolean isBetter(int comparison) {
    return switch (picker) {
      case MIN -> comparison < 0;
      case MAX -> comparison > 0;
      case SAMPLE -> false;
    };
  }

  private void offer(int group, @Nullable Term term) {
    if (term != null) {
      offer(group, new Pick(term, order.key(term)));
    } else if (!skipsErrors) {
      failed.set(group);
    }
  }

  private void offer(int group, Pick pick) {
    Pick current = picks.get(group);
    if (current == null || isBetter(pick.key().compareTo(current.key()))) {
      account.charge(bytes(pick) - (current == null ? 0 : bytes(current)));
      picks.set(group, pick);
    }
  }

  private static long bytes(Pick pick) {
    return PICK_BYTES
        + (pick.term() instanceof Term.Literal literal ? 2L * literal.lexicalForm().length() : 0);
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    ComputedPicks theirs = (ComputedPicks) other;
    theirs.failed.stream().forEach(group -> failed.set(mapping[group]));
    for (int group = 0; group < count; group++) {
      Pick pick = theirs.picks.get(group);
      if (pick != null) {
        offer(mapping[group], pick);
      }
    }
  }

  @Override
  public void absorb(Subtotals theirs, int[] mapping) {
    theirs.values().forEach(value -> offer(mapping[value.group()], value.term()));
  }

  @Override
  public Subtotals subtotals(int count) {
    List<Subtotals.Value> values = Subtotals.failures(failed);
    for (int group = 0; group < count; group++) {
      Pick pick = picks.get(group);
      if (pick != null) {
        values.add(new Subtotals.Value(group, pick.term(), 1));
      }
    }
    return new Subtotals(List.of(), values);
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    Pick pick = picks.get(group);
    Term result = pick == null || failed.get(group) ? null : pick.term();
    ids.write(result, column, row);
  }
}
