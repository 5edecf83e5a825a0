package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.functions.column.Column;
import dev.kindred.store.term.Term;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The aggregates that the front end computes, a term at a time.
final class Accumulations implements GroupValues {
  private static final int ACCUMULATOR_BYTES = 128;

  private final Worker worker;
  private final Account account;
  private final boolean skipsErrors;
  private final Function<Evaluation, Aggregation.Accumulator> maker;
  private final ColumnEvaluator argument;
  private final BitSet failed = new BitSet();
  private final Map<Integer, Aggregation.Accumulator> accumulators = new HashMap<>();

  Accumulations(
      Worker worker,
      Account account,
      boolean skipsErrors,
      Function<Evaluation, Aggregation.Accumulator> maker,
      ColumnEvaluator argument) {
    this.worker = worker;
    this.account = account;
    this.skipsErrors = skipsErrors;
    this.maker = maker;
    this.argument = argument;
  }

  @Override
  public void reserve(int groups) {}

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    Column values = argument.evaluate(batch);
    for (int row = 0; row < batch.size(); row++) {
      add(groups == null ? 0 : groups[row], values.term(row), batch.weight(row));
    }
  }

  /// Adds a value some times, or an error for null.
  void add(int group, @Nullable Term value, long times) {
    if (value != null) {
      accumulator(group).add(value, times);
    } else if (!skipsErrors) {
      failed.set(group);
    }
  }

  /// Whether a group has had a value or has failed.
  boolean has(int group) {
    return failed.get(group) || (!accumulators.isEmpty() && accumulators.containsKey(group));
  }

  /// All that the groups of a [Subtotals#sum] have had.
  List<Subtotals.Value> collected() {
    List<Subtotals.Value> values = Subtotals.failures(failed);
    accumulators.forEach(
        (group, own) ->
            ((Subtotals.Collected) own)
                .times.forEach(
                    (term, times) -> values.add(new Subtotals.Value(group, term, times))));
    return values;
  }

  private Aggregation.Accumulator accumulator(int group) {
    return accumulators.computeIfAbsent(
        group,
        _ -> {
          account.charge(ACCUMULATOR_BYTES);
          return maker.apply(worker.run().control());
        });
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    Accumulations theirs = (Accumulations) other;
    theirs.failed.stream().forEach(group -> failed.set(mapping[group]));
    theirs.accumulators.forEach((group, partial) -> accumulator(mapping[group]).merge(partial));
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    Term result = failed.get(group) ? null : accumulator(group).result();
    ids.write(result, column, row);
    if (accumulators.remove(group) != null) {
      account.charge(-ACCUMULATOR_BYTES);
    }
  }
}
