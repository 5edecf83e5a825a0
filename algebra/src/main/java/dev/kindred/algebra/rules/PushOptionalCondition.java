package dev.kindred.algebra.rules;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Filters the optional side by those of a left join's conditions that read only what that side
/// always binds. A condition that reads an outer variable stays the join's.
final class PushOptionalCondition implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.LeftJoin(Plan required, Plan optional, Expression condition))) {
      return Optional.empty();
    }
    List<Expression> moved = new ArrayList<>();
    List<Expression> staying = new ArrayList<>();
    for (Expression conjunct : Expressions.conjuncts(condition)) {
      boolean local =
          Expressions.isDeterministic(conjunct)
              && Variables.certain(optional).containsAll(Expressions.variables(conjunct));
      (local ? moved : staying).add(conjunct);
    }
    return moved.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Plan.LeftJoin(
                required, Plans.filtered(optional, moved), Expressions.allOf(staying)));
  }
}
