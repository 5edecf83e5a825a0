package dev.kindred.algebra.rules;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Turns `FILTER(?a = ?b)` in a pattern into one variable, and so a product into a join.
///
/// One of the two must be a subject or a predicate, which equals only itself. Two objects may be
/// different literals of equal value.
final class UnifyEqualVariables implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Pattern pattern)) {
      return Optional.empty();
    }
    for (Expression condition : pattern.conditions()) {
      List<Expression> sides = Expressions.operands(condition);
      if (FilterIntoPattern.isEquality(condition)
          && sides.getFirst() instanceof Variable kept
          && sides.getLast() instanceof Variable replaced
          && !kept.equals(replaced)
          && !pattern.candidates().containsKey(replaced)
          && (condition instanceof Expression.SameTerm || hasResource(pattern, sides))) {
        List<Expression> others = new ArrayList<>(pattern.conditions());
        others.remove(condition);
        Plan unified = new Renaming(Map.of(replaced, kept)).apply(pattern.withConditions(others));
        return Optional.of(new Plan.Extend(replaced, kept, unified));
      }
    }
    return Optional.empty();
  }

  private static boolean hasResource(Plan.Pattern pattern, List<Expression> sides) {
    return pattern.edges().stream()
        .anyMatch(edge -> sides.contains(edge.subject()) || sides.contains(edge.predicate()));
  }
}
