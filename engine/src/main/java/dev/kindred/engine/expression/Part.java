package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// A part of an expression that is evaluated only for the rows that need it. It takes no memory
/// until one does.
final class Part {
  private final Worker worker;
  private final int[] slots;
  private final Supplier<ColumnEvaluator> maker;
  private @Nullable ColumnEvaluator evaluator;
  private @Nullable Batch some;

  /// @param slots those that it reads
  Part(Worker worker, int[] slots, Supplier<ColumnEvaluator> maker) {
    this.worker = worker;
    this.slots = slots;
    this.maker = maker;
  }

  Column evaluate(Batch batch) {
    if (evaluator == null) {
      evaluator = maker.get();
    }
    return evaluator.evaluate(batch);
  }

  /// Its values for the first `count` of some ascending rows, in that order.
  Column evaluate(Batch batch, int[] rows, int count) {
    if (count == batch.size()) {
      return evaluate(batch);
    }
    if (some == null) {
      some = new Batch(worker);
      for (int slot : slots) {
        some.setColumn(slot, new long[worker.capacity()]);
      }
    }
    for (int slot : slots) {
      long[] from = batch.column(slot);
      long[] to = some.column(slot);
      for (int index = 0; index < count; index++) {
        to[index] = from[rows[index]];
      }
    }
    some.setSize(count);
    return evaluate(some);
  }
}
