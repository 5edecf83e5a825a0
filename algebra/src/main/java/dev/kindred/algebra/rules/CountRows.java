package dev.kindred.algebra.rules;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Counts rows in place of a variable that every row binds, so that the pattern need not list that
/// variable's values and can multiply degrees.
final class CountRows implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Aggregate(List<Variable> keys, List<Aggregation> all, Plan input))) {
      return Optional.empty();
    }
    Set<Variable> certain = Variables.certain(input);
    List<Aggregation> rewritten =
        all.stream()
            .map(
                each ->
                    each.aggregator() == Aggregation.Counter.VALUES
                            && !each.distinct()
                            && each.arguments().getFirst() instanceof Variable variable
                            && certain.contains(variable)
                        ? new Aggregation(
                            each.output(), Aggregation.Counter.ROWS, false, List.of(), true)
                        : each)
            .toList();
    return rewritten.equals(all)
        ? Optional.empty()
        : Optional.of(new Plan.Aggregate(keys, rewritten, input));
  }
}
