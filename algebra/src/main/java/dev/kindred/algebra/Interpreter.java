package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Evaluates an expression on one row of terms. The optimizer uses it on samples, and it is the
/// plain definition that the engine's evaluation on ids must equal.
public record Interpreter(Function<Variable, @Nullable Term> row, Evaluation evaluation) {
  public boolean holds(Expression condition) {
    return Term.TRUE.equals(evaluate(condition));
  }

  public @Nullable Term evaluate(Expression expression) {
    return switch (expression) {
      case Variable variable -> row.apply(variable);
      case Constant constant -> constant.term();
      case Expression.Call call -> call(call.function(), expression);
      case Expression.Compare compare -> call(compare.function(), expression);
      case Expression.And and -> decide(and.operands(), Term.FALSE, Term.TRUE);
      case Expression.Or or -> decide(or.operands(), Term.TRUE, Term.FALSE);
      case Expression.Not not -> {
        Term value = evaluate(not.operand());
        yield Term.TRUE.equals(value) ? Term.FALSE : Term.FALSE.equals(value) ? Term.TRUE : null;
      }
      case Expression.Bound bound -> truth(row.apply(bound.variable()) != null);
      case Expression.SameTerm same -> {
        Term left = evaluate(same.left());
        Term right = evaluate(same.right());
        yield left == null || right == null ? null : truth(left.equals(right));
      }
      case Expression.TextTest test -> evaluate(TextSearch.of(test, test.variable()));
      case Expression.Exists _ -> throw new IllegalArgumentException("EXISTS needs the engine");
    };
  }

  private @Nullable Term call(ScalarFunction function, Expression expression) {
    List<Expression> operands = Expressions.operands(expression);
    @Nullable Term[] arguments = new Term[operands.size()];
    for (int index = 0; index < arguments.length; index++) {
      arguments[index] = evaluate(operands.get(index));
    }
    return function.apply(arguments, evaluation);
  }

  private @Nullable Term decide(List<Expression> operands, Term decisive, Term neutral) {
    Term result = neutral;
    for (Expression operand : operands) {
      Term value = evaluate(operand);
      if (decisive.equals(value)) {
        return decisive;
      }
      if (!neutral.equals(value)) {
        result = null;
      }
    }
    return result;
  }

  private static Term truth(boolean value) {
    return value ? Term.TRUE : Term.FALSE;
  }
}
