package dev.kindred.algebra.rules;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// Makes one join of nested joins and one union of nested unions, so that other rules and the
/// search see all their inputs at once.
final class FlattenJoinsAndUnions implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Join || plan instanceof Plan.Union)) {
      return Optional.empty();
    }
    Plan neutral = plan instanceof Plan.Join ? Plan.UNIT : Plan.EMPTY;
    List<Plan> flat = new ArrayList<>();
    boolean changed = false;
    for (Plan input : Plans.inputs(plan)) {
      if (input.getClass() == plan.getClass()) {
        flat.addAll(Plans.inputs(input));
        changed = true;
      } else if (input.equals(neutral)) {
        changed = true;
      } else {
        flat.add(input);
      }
    }
    if (flat.size() < 2) {
      return Optional.of(flat.isEmpty() ? neutral : flat.getFirst());
    }
    return changed ? Optional.of(Plans.withInputs(plan, flat)) : Optional.empty();
  }
}
