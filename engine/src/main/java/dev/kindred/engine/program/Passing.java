package dev.kindred.engine.program;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.xpath.Builtin;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/// Finds the steps whose computed values need no lasting ids: within the same batch they go to the
/// caller, or are only read as text.
final class Passing {
  private static final Set<ScalarFunction> READ_ONLY_TEXT =
      Set.of(Builtin.STRLEN, Builtin.STRSTARTS, Builtin.STRENDS, Builtin.CONTAINS);

  private final Set<Step> found = Collections.newSetFromMap(new IdentityHashMap<>(4));

  private Passing() {}

  /// The [Operation.Extend]s, and the [Operation.Aggregate]s for what they concatenate.
  static Set<Step> in(List<Step> steps) {
    Passing passing = new Passing();
    passing.find(steps, new HashSet<>());
    return passing.found;
  }

  /// Works back from the last step, after which the ids of `needed` must last.
  private void find(List<Step> steps, Set<Variable> needed) {
    for (Step step : steps.reversed()) {
      switch (step.operation()) {
        case Operation.Forget _, Operation.Slice _ -> {}
        case Operation.Filter(Expression condition) -> addNeeded(condition, needed);
        case Operation.Extend(Variable variable, Expression expression) -> {
          if (!needed.contains(variable)) {
            found.add(step);
          }
          if (needed.contains(variable) || !(expression instanceof Variable)) {
            addNeeded(expression, needed);
          }
        }
        case Operation.Aggregate(List<Variable> keys, List<Aggregation> aggregations) -> {
          if (aggregations.stream()
              .filter(each -> each.aggregator() instanceof Aggregation.Concatenation)
              .noneMatch(each -> needed.contains(each.output()))) {
            found.add(step);
          }
          needed.addAll(keys);
          aggregations.forEach(each -> addNeeded(new Expression.And(each.arguments()), needed));
        }
        case Operation.EachBatch(List<Step> body) -> {
          find(body, needed);
          return;
        }
        case Operation.Union union -> {
          union.branches().forEach(branch -> find(branch, new HashSet<>(needed)));
          return;
        }
        default -> {
          return;
        }
      }
    }
  }

  private static void addNeeded(Expression expression, Set<Variable> needed) {
    switch (expression) {
      case Variable variable -> needed.add(variable);
      case Expression.TextTest _ -> {}
      case Expression.Call call when READ_ONLY_TEXT.contains(call.function()) ->
          call.arguments().stream()
              .filter(argument -> !(argument instanceof Variable))
              .forEach(argument -> addNeeded(argument, needed));
      default -> Expressions.operands(expression).forEach(each -> addNeeded(each, needed));
    }
  }
}
