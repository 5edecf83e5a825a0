package dev.kindred.enumerator.search;

import dev.kindred.algebra.Expression;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.functions.kernel.Effort;
import java.util.List;

/// The work of the operators that the relational planner and the pattern search both place.
public final class ExpressionCost {
  private ExpressionCost() {}

  /// Evaluating an expression on `rows` rows, with `distinct` different arguments among them.
  public static Work of(Expression expression, double rows, double distinct, double output) {
    Effort effort = Effort.of(expression);
    // Decoding a text takes about as long as two passes over it.
    double texts = effort.textPasses() == 0 ? 0 : (2.0 + effort.textPasses()) / 3;
    return new Work(
        Operator.EVALUATE,
        rows * effort.nodes(),
        distinct * effort.exactCalls(),
        distinct * (effort.exactCalls() + texts),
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
}
