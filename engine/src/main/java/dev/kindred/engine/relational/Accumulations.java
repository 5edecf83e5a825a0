package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Evaluation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Terms;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Term;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The aggregates that the front end computes. Sums of integers never reach it.
final class Accumulations implements GroupValues {
  private static final int ACCUMULATOR_BYTES = 128;

  private final Worker worker;
  private final Account account;
  private final boolean skipsErrors;
  private final Function<Evaluation, Aggregation.Accumulator> maker;
  private final boolean sumsIntegers;
  private final BitSet failed = new BitSet();
  private final Map<Integer, Aggregation.Accumulator> accumulators = new HashMap<>();
  private long[] subtotals = {};

  Accumulations(
      Worker worker,
      Account account,
      boolean skipsErrors,
      Function<Evaluation, Aggregation.Accumulator> maker,
      boolean sumsIntegers) {
    this.worker = worker;
    this.account = account;
    this.skipsErrors = skipsErrors;
    this.maker = maker;
    this.sumsIntegers = sumsIntegers;
  }

  @Override
  public void reserve(int groups) {
    subtotals = account.grow(subtotals, sumsIntegers ? groups : 0);
  }

  @Override
  public void add(
      int @Nullable [] groups, long[][] arguments, long @Nullable [] weights, int rows) {
    Terms terms = worker.terms();
    terms.expect(arguments[0], rows);
    for (int row = 0; row < rows; row++) {
      int group = groups == null ? 0 : groups[row];
      long id = arguments[0][row];
      long weight = weights == null ? 1 : weights[row];
      if (id == Dictionary.NONE) {
        failed.set(group, failed.get(group) || !skipsErrors);
        continue;
      }
      long value = sumsIntegers ? terms.integerValue(id) : Terms.NOT_INTEGER;
      if (value == Terms.NOT_INTEGER || !addToSubtotal(group, value, weight)) {
        accumulator(group).add(terms.term(id), weight);
      }
    }
  }

  /// Adds a multiple of a value, unless that would overflow.
  private boolean addToSubtotal(int group, long value, long times) {
    long product = value * times;
    long sum = subtotals[group] + product;
    if (Math.multiplyHigh(value, times) != product >> 63
        || ((subtotals[group] ^ sum) & (product ^ sum)) < 0) {
      return false;
    }
    subtotals[group] = sum;
    return true;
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
    for (int group = 0; sumsIntegers && group < count; group++) {
      if (!addToSubtotal(mapping[group], theirs.subtotals[group], 1)) {
        accumulator(mapping[group]).add(Term.Literal.integer(theirs.subtotals[group]), 1);
      }
    }
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    if (failed.get(group)) {
      column[row] = Dictionary.NONE;
    } else if (sumsIntegers && !accumulators.containsKey(group)) {
      ids.writeInteger(subtotals[group], column, row);
    } else {
      Aggregation.Accumulator accumulator = accumulator(group);
      if (sumsIntegers && subtotals[group] != 0) {
        accumulator.add(Term.Literal.integer(subtotals[group]), 1);
      }
      ids.write(accumulator.result(), column, row);
    }
  }
}
