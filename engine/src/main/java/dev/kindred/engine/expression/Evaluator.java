package dev.kindred.engine.expression;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import java.util.Map;
import java.util.Objects;

/// Evaluates one expression on one thread.
public interface Evaluator {
  /// The value in each row, `Dictionary.NONE` for none, in an array that the next call may reuse.
  long[] evaluate(Batch batch);

  /// The evaluator of an expression without EXISTS.
  static Evaluator of(Expression expression, Map<Variable, Integer> slots, Worker worker) {
    Evaluator[] operands =
        Expressions.operands(expression).stream()
            .map(operand -> of(operand, slots, worker))
            .toArray(Evaluator[]::new);
    return switch (expression) {
      case Variable variable -> {
        int slot = Objects.requireNonNull(slots.get(variable));
        yield batch -> batch.column(slot);
      }
      case Constant constant -> {
        long[] column = worker.constant(worker.terms().intern(constant.term()));
        yield _ -> column;
      }
      case Expression.Call call -> {
        FunctionCall plain = new FunctionCall(worker, call.function(), operands, -1);
        yield call.function()
            .property()
            .<Evaluator>map(predicate -> new PropertyRead(worker, predicate, plain))
            .orElse(plain);
      }
      case Expression.Compare compare -> new ValueComparison(worker, compare, operands);
      case Expression.TextTest test -> new TextSearch(worker, test, operands[0]);
      case Expression.And _ -> Logic.decidedBy(false, worker, operands);
      case Expression.Or _ -> Logic.decidedBy(true, worker, operands);
      case Expression.Not _ -> Logic.not(worker, operands[0]);
      case Expression.Bound _ -> Logic.bound(worker, operands[0]);
      case Expression.SameTerm _ -> Logic.sameTerm(worker, operands[0], operands[1]);
      case Expression.Exists _ ->
          throw new IllegalArgumentException("The planner turns EXISTS into steps");
    };
  }
}
