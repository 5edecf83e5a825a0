package dev.kindred.algebra.rules;

import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Joins with the required side of an OPTIONAL, a MINUS or a BIND first, so that a selective
/// pattern written after it can run before it.
///
/// The moved input must not bind anything that the operator reads or binds, unless the required
/// side always binds it too. Otherwise it would change which rows find a partner.
final class JoinBeforeOptional implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Join(List<Plan> inputs))) {
      return Optional.empty();
    }
    for (int place = 0; place < inputs.size(); place++) {
      Plan outer = inputs.get(place);
      if (!wrapsRequiredSide(outer) || !Plans.isDeterministic(outer)) {
        continue;
      }
      Plan required = Plans.inputs(outer).getFirst();
      Set<Variable> sensitive =
          Variables.difference(
              Variables.mentioned(Plans.withFirstInput(outer, Plan.UNIT)),
              Variables.certain(required));
      List<Plan> moved = new ArrayList<>(List.of(required));
      List<Plan> staying = new ArrayList<>();
      for (Plan other : inputs) {
        if (other instanceof Plan.Pattern
            || other instanceof Plan.Values
            || IndexedRelation.standsAlone(other)) {
          (Collections.disjoint(Variables.possible(other), sensitive) ? moved : staying).add(other);
        } else {
          staying.add(other);
        }
      }
      if (moved.size() > 1) {
        staying.set(staying.indexOf(outer), Plans.withFirstInput(outer, new Plan.Join(moved)));
        return Optional.of(Plans.joinOf(staying));
      }
    }
    return Optional.empty();
  }

  private static boolean wrapsRequiredSide(Plan plan) {
    return plan instanceof Plan.LeftJoin
        || plan instanceof Plan.Minus
        || (plan instanceof Plan.Extend extend && !extend.input().equals(Plan.UNIT));
  }
}
