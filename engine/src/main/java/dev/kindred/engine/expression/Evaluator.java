package dev.kindred.engine.expression;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import java.util.Map;

/// Gives the ids of one expression's values, on one thread.
public interface Evaluator {
  /// The value in each row, `Dictionary.NONE` for none, in an array that the next call may reuse.
  long[] evaluate(Batch batch);

  /// The evaluator of an expression without EXISTS.
  static Evaluator of(Expression expression, Map<Variable, Integer> slots, Worker worker) {
    return new Evaluators(slots, worker).ids(expression);
  }

  /// The same for a value that is only written out, and so gets a
  /// [passing][dev.kindred.engine.batch.PassingTerms] id.
  static Evaluator passing(Expression expression, Map<Variable, Integer> slots, Worker worker) {
    return new Evaluators(slots, worker).passing(expression);
  }
}
