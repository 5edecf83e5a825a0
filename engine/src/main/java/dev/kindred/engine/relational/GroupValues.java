package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.ColumnEvaluator;
import dev.kindred.engine.expression.Evaluator;
import dev.kindred.engine.expression.Ordering;
import dev.kindred.functions.column.Reading;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The running value of one aggregate in each group.
interface GroupValues {
  /// Prepares one thread's evaluation of an aggregate, and returns what makes its empty groups.
  static Supplier<GroupValues> maker(
      Aggregation aggregation, Aggregate.Layout layout, Worker worker, Account account) {
    Map<Variable, Integer> slots = layout.slots();
    boolean skips = aggregation.skipsErrors();
    List<Expression> arguments = aggregation.arguments();
    Function<Reading, ColumnEvaluator> values =
        reading -> ColumnEvaluator.of(arguments.getFirst(), reading, slots, worker);
    Supplier<GroupValues> plain =
        switch (aggregation.aggregator()) {
          case Aggregation.Counter counter -> {
            ColumnEvaluator counted =
                counter == Aggregation.Counter.ROWS ? null : values.apply(Reading.TERM);
            yield () -> new Counts(account, counted);
          }
          case Aggregation.Picker picker when arguments.getFirst() instanceof Variable -> {
            Evaluator ids = Evaluator.of(arguments.getFirst(), slots, worker);
            Ordering ordering = new Ordering(worker);
            yield () -> new Picks(account, skips, picker, ids, ordering, worker.terms());
          }
          case Aggregation.Picker picker -> {
            ColumnEvaluator computed = values.apply(Reading.VALUE);
            yield () -> new ComputedPicks(worker, account, skips, picker, computed);
          }
          case Aggregation.Sum sum -> {
            ColumnEvaluator numbers = values.apply(Reading.VALUE);
            yield () ->
                new Sums(
                    account,
                    sum.averages(),
                    numbers,
                    new Accumulations(worker, account, skips, sum.accumulators(), numbers));
          }
          case Aggregation.Concatenation(String separator) -> {
            ColumnEvaluator texts = values.apply(Reading.TEXT);
            Concatenations.Results results =
                layout.passing() ? Concatenations.Results.open(worker) : null;
            yield () -> new Concatenations(worker, account, separator, texts, results);
          }
          case Aggregation.Custom custom -> {
            ColumnEvaluator terms = values.apply(Reading.TERM);
            yield () -> new Accumulations(worker, account, skips, custom.accumulators(), terms);
          }
        };
    if (!aggregation.distinct() || aggregation.aggregator() instanceof Aggregation.Picker) {
      return plain;
    }
    int[] read =
        arguments.stream()
            .mapToInt(argument -> Objects.requireNonNull(slots.get((Variable) argument)))
            .toArray();
    if (layout.keys().length == 0 && aggregation.aggregator() == Aggregation.Counter.VALUES) {
      return () -> new DistinctCount(worker, account, read[0]);
    }
    return () -> new DistinctValues(worker, account, read, plain.get());
  }

  /// Makes room for the groups numbered below `groups`.
  void reserve(int groups);

  /// Adds rows. With null `groups` they all belong to group zero.
  void add(int @Nullable [] groups, Batch rows);

  /// Takes in `count` groups of the same aggregate, which have the numbers `mapping` here.
  void absorb(GroupValues other, int[] mapping, int count);

  /// Values that can be taken in by those of the same aggregate on another node.
  interface Portable extends GroupValues {
    /// The state of the first `count` groups.
    Subtotals subtotals(int count);

    /// Takes in another node's groups, which have the numbers `mapping` here.
    void absorb(Subtotals theirs, int[] mapping);
  }

  /// Writes the id of a group's result, once all rows are in.
  void writeResult(int group, IdWriter ids, long[] column, int row);

  /// Writes those of `count` groups, as a batch.
  default void writeResults(int from, int count, IdWriter ids, long[] column) {
    for (int row = 0; row < count; row++) {
      writeResult(from + row, ids, column, row);
    }
  }
}
