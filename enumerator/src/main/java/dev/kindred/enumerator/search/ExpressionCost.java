package dev.kindred.enumerator.search;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import java.util.List;

/// The work of the operators that the relational planner and the pattern search both place.
public final class ExpressionCost {
  private ExpressionCost() {}

  /// Evaluating an expression on `rows` rows, with `distinct` different arguments among them.
  public static Work of(Expression expression, double rows, double distinct, double output) {
    double calls = count(expression, Expression.Call.class);
    double decodes =
        count(expression, Expression.TextTest.class)
            + 0.2 * count(expression, Expression.Compare.class);
    return new Work(
        Operator.EVALUATE,
        rows * count(expression, Expression.class),
        distinct * calls,
        distinct * (calls + decodes),
        output,
        output);
  }

  /// Building a hash table and probing it.
  public static List<Work> hashJoin(double built, double probed, double output, int width) {
    return Costing.hashJoin(built, probed, output, width);
  }

  /// Putting rows into groups.
  public static Work grouping(double rows, double groups, int width) {
    return new Work(Operator.GROUP, rows, rows * Costing.missRate(groups), 0, groups, rows * width);
  }

  private static int count(Expression expression, Class<?> form) {
    int count = form.isInstance(expression) ? 1 : 0;
    for (Expression operand : Expressions.operands(expression)) {
      count += count(operand, form);
    }
    return count;
  }
}
