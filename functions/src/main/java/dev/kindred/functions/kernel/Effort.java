package dev.kindred.functions.kernel;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.functions.xpath.Builtin;

/// What an expression takes for each row.
///
/// @param nodes its operators and operands, each of which is one loop over a column
/// @param textPasses how often text is decoded or gone through
/// @param exactCalls the functions that have no kernel, and so are called on terms
public record Effort(int nodes, int textPasses, int exactCalls) {
  public static Effort of(Expression expression) {
    int nodes = 1;
    int textPasses = expression instanceof Expression.TextTest ? 1 : 0;
    int exactCalls = 0;
    ScalarFunction function =
        expression instanceof Expression.Call call
            ? call.function()
            : expression instanceof Expression.Compare compare ? compare.function() : null;
    if (function != null
        && function != Builtin.IF
        && function != Builtin.COALESCE
        && !function.worksOnIds()) {
      Kernel kernel = Kernels.of(function);
      exactCalls = kernel == null ? 1 : 0;
      textPasses = kernel != null && kernel.readsText() ? 1 : 0;
    }
    for (Expression operand : Expressions.operands(expression)) {
      Effort part = of(operand);
      nodes += part.nodes;
      textPasses += part.textPasses;
      exactCalls += part.exactCalls;
    }
    return new Effort(nodes, textPasses, exactCalls);
  }
}
