package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/// Three-valued logic and the other tests that need only ids.
final class Logic {
  private Logic() {}

  /// AND if `decisive` is false, and OR if it is true.
  static Evaluator decidedBy(boolean decisive, Worker worker, Evaluator[] operands) {
    long decided = worker.terms().truth(decisive);
    long neutral = worker.terms().truth(!decisive);
    long[] results = new long[worker.capacity()];
    return batch -> {
      Arrays.fill(results, 0, batch.size(), neutral);
      for (Evaluator operand : operands) {
        long[] values = operand.evaluate(batch);
        for (int row = 0; row < batch.size(); row++) {
          if (values[row] != neutral && results[row] != decided) {
            results[row] = values[row] == decided ? decided : Dictionary.NONE;
          }
        }
      }
      return results;
    };
  }

  static Evaluator not(Worker worker, Evaluator operand) {
    long yes = worker.terms().truth(true);
    long no = worker.terms().truth(false);
    return map(worker, operand, id -> id == yes ? no : id == no ? yes : Dictionary.NONE);
  }

  static Evaluator bound(Worker worker, Evaluator operand) {
    long yes = worker.terms().truth(true);
    long no = worker.terms().truth(false);
    return map(worker, operand, id -> id == Dictionary.NONE ? no : yes);
  }

  static Evaluator sameTerm(Worker worker, Evaluator left, Evaluator right) {
    long yes = worker.terms().truth(true);
    long no = worker.terms().truth(false);
    long[] results = new long[worker.capacity()];
    return batch -> {
      long[] first = left.evaluate(batch);
      long[] second = right.evaluate(batch);
      for (int row = 0; row < batch.size(); row++) {
        boolean unbound = first[row] == Dictionary.NONE || second[row] == Dictionary.NONE;
        results[row] = unbound ? Dictionary.NONE : first[row] == second[row] ? yes : no;
      }
      return results;
    };
  }

  private static Evaluator map(Worker worker, Evaluator operand, LongUnaryOperator function) {
    long[] results = new long[worker.capacity()];
    return batch -> {
      long[] values = operand.evaluate(batch);
      for (int row = 0; row < batch.size(); row++) {
        results[row] = function.applyAsLong(values[row]);
      }
      return results;
    };
  }
}
