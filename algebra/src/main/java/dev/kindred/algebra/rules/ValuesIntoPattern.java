package dev.kindred.algebra.rules;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/// Limits a pattern's variables to the terms of a VALUES that it is joined with. They become
/// starting points, and union types where they are classes. The VALUES itself stays if it says
/// more: which terms go together, or that one comes twice. A column with an UNDEF limits nothing.
final class ValuesIntoPattern implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Join(List<Plan> inputs))) {
      return Optional.empty();
    }
    for (int place = 0; place < inputs.size(); place++) {
      if (inputs.get(place) instanceof Plan.Pattern pattern) {
        for (int other = 0; other < inputs.size(); other++) {
          if (inputs.get(other) instanceof Plan.Values values) {
            Plan.Pattern limited = limit(pattern, values);
            boolean absorbed = isAbsorbed(values, pattern);
            if (absorbed || !limited.equals(pattern)) {
              List<Plan> rewritten = new ArrayList<>(inputs);
              rewritten.set(place, limited);
              if (absorbed) {
                rewritten.remove(other);
              }
              return Optional.of(Plans.joinOf(rewritten));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private static Plan.Pattern limit(Plan.Pattern pattern, Plan.Values values) {
    Plan.Pattern limited = pattern;
    for (Variable variable :
        Variables.intersection(Variables.certain(values), Variables.named(pattern))) {
      List<Term> terms =
          values.rows().stream().map(row -> Objects.requireNonNull(row.get(variable))).toList();
      limited = limited.limitedTo(variable, terms);
    }
    return limited;
  }

  private static boolean isAbsorbed(Plan.Values values, Plan.Pattern pattern) {
    List<Variable> variables = values.variables();
    return (variables.size() == 1 || values.rows().size() == 1)
        && Variables.certain(values).containsAll(variables)
        && Variables.named(pattern).containsAll(variables)
        && new HashSet<>(values.rows()).size() == values.rows().size();
  }
}
