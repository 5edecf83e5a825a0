package dev.kindred.enumerator.search;

import dev.kindred.algebra.Expression;
import dev.kindred.costmodel.Flow;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.functions.kernel.Effort;

/// Reads from an expression the counts that the cost model needs.
public final class ExpressionCost {
  private ExpressionCost() {}

  /// Evaluating an expression on `rows` rows, with `distinct` different arguments among them.
  public static Work of(Expression expression, double rows, double distinct, double output) {
    Effort effort = Effort.of(expression);
    return RowWork.evaluating(
        new Flow(rows, output, 1),
        distinct,
        effort.nodes(),
        effort.exactCalls(),
        effort.textPasses());
  }
}
