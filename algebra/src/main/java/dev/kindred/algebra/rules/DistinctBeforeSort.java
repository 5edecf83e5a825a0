package dev.kindred.algebra.rules;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.List;
import java.util.Optional;

/// Removes duplicates before sorting, so that fewer rows are sorted and a limit can reach the sort.
/// The keys must all be projected: a hidden key decides which of two equal rows comes first.
final class DistinctBeforeSort implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (plan instanceof Plan.Distinct(Plan.Project(List<Variable> variables, Plan.Sort sort))
        && variables.containsAll(Variables.named(sort))) {
      return Optional.of(
          new Plan.Sort(sort.keys(), new Plan.Distinct(new Plan.Project(variables, sort.input()))));
    }
    return Optional.empty();
  }
}
