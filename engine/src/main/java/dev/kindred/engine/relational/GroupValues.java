package dev.kindred.engine.relational;

import dev.kindred.algebra.Aggregation;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.Ordering;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// The running value of one aggregate in each group.
interface GroupValues {
  static GroupValues of(
      Aggregation aggregation, Worker worker, Account account, Supplier<Ordering> ordering) {
    boolean skips = aggregation.skipsErrors();
    GroupValues plain =
        switch (aggregation.aggregator()) {
          case Aggregation.Counter counter -> new Counts(account, counter);
          case Aggregation.Picker picker -> new Picks(account, skips, picker, ordering.get());
          case Aggregation.Sum sum ->
              new Accumulations(worker, account, skips, sum.accumulators(), true);
          case Aggregation.Custom custom ->
              new Accumulations(worker, account, skips, custom.accumulators(), false);
        };
    return aggregation.distinct() && !(aggregation.aggregator() instanceof Aggregation.Picker)
        ? new DistinctValues(worker, account, aggregation.arguments().size(), plain)
        : plain;
  }

  /// Makes room for the groups numbered below `groups`.
  void reserve(int groups);

  /// Adds rows. With null `groups` they all belong to group zero.
  void add(int @Nullable [] groups, long[][] arguments, long @Nullable [] weights, int rows);

  /// Takes in `count` groups of the same aggregate, which have the numbers `mapping` here.
  void absorb(GroupValues other, int[] mapping, int count);

  /// Writes the id of a group's result, once all rows are in.
  void writeResult(int group, IdWriter ids, long[] column, int row);
}
