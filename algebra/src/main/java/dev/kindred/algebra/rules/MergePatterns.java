package dev.kindred.algebra.rules;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/// Makes one pattern of those that are joined, so that types and order are chosen across them.
final class MergePatterns implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Join(List<Plan> inputs))
        || inputs.stream().filter(Plan.Pattern.class::isInstance).count() < 2) {
      return Optional.empty();
    }
    List<Plan> others = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    List<Expression> conditions = new ArrayList<>();
    List<Map.Entry<Variable, List<Term>>> candidates = new ArrayList<>();
    int place = -1;
    for (Plan input : inputs) {
      if (input instanceof Plan.Pattern pattern) {
        place = place < 0 ? others.size() : place;
        edges.addAll(pattern.edges());
        conditions.addAll(pattern.conditions());
        candidates.addAll(pattern.candidates().entrySet());
      } else {
        others.add(input);
      }
    }
    Plan.Pattern merged = Plan.Pattern.of(edges).withConditions(conditions);
    for (Map.Entry<Variable, List<Term>> entry : candidates) {
      merged = merged.limitedTo(entry.getKey(), entry.getValue());
    }
    others.add(place, merged);
    return Optional.of(Plans.joinOf(others));
  }
}
