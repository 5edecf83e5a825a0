package dev.kindred.engine.expression;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Reading;
import java.util.Map;

/// Gives one expression's values as a typed column, on one thread.
public interface ColumnEvaluator {
  /// The values, in a column that the next call may reuse.
  Column evaluate(Batch batch);

  /// The evaluator of an expression without EXISTS.
  static ColumnEvaluator of(
      Expression expression, Reading reading, Map<Variable, Integer> slots, Worker worker) {
    return new Evaluators(slots, worker).column(expression, reading);
  }
}
