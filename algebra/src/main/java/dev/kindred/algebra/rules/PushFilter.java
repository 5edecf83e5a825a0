package dev.kindred.algebra.rules;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// Moves each condition of a filter toward the pattern that binds its variables.
///
/// A condition enters an input only if that input always binds those of its variables that the
/// operator could bind; a variable bound only sometimes may still come from elsewhere. EXISTS and
/// conditions that are not deterministic stay, as do all above a slice.
final class PushFilter implements Rule {
  @Override
  public Optional<Plan> apply(Plan plan) {
    if (!(plan instanceof Plan.Filter(Expression condition, Plan input))) {
      return Optional.empty();
    }
    Plan below = input;
    List<Expression> staying = new ArrayList<>();
    List<Expression> conjuncts = Expressions.conjuncts(condition);
    for (Expression conjunct : conjuncts) {
      Optional<Plan> pushed =
          Expressions.isDeterministic(conjunct) && !Expressions.hasExists(conjunct)
              ? push(conjunct, below)
              : Optional.empty();
      below = pushed.orElse(below);
      if (pushed.isEmpty()) {
        staying.add(conjunct);
      }
    }
    return staying.size() == conjuncts.size() && !conjuncts.isEmpty()
        ? Optional.empty()
        : Optional.of(Plans.filtered(below, staying));
  }

  private static Optional<Plan> push(Expression condition, Plan plan) {
    Set<Variable> read = Expressions.variables(condition);
    return switch (plan) {
      case Plan.Union union ->
          Optional.of(
              new Plan.Union(
                  union.branches().stream()
                      .<Plan>map(branch -> new Plan.Filter(condition, branch))
                      .toList()));
      case Plan.Join _ -> into(condition, plan, Plans.inputs(plan).size());
      case Plan.LeftJoin _, Plan.Minus _, Plan.Lateral _, Plan.Sort _, Plan.Distinct _ ->
          into(condition, plan, 1);
      case Plan.Extend _, Plan.Unnest _ ->
          Plans.isDeterministic(plan) ? into(condition, plan, 1) : Optional.empty();
      case Plan.Filter inner ->
          // Two plain filters would otherwise change places for ever.
          Expressions.conjuncts(inner.condition()).stream().allMatch(Expressions::hasExists)
                  || push(condition, inner.input()).isPresent()
                  || (inner.input() instanceof Plan.Pattern pattern
                      && Variables.named(pattern).containsAll(read))
              ? into(condition, plan, 1)
              : Optional.empty();
      case Plan.Project project ->
          project.variables().containsAll(read) ? into(condition, plan, 1) : Optional.empty();
      case Plan.Aggregate aggregate ->
          !read.isEmpty() && aggregate.keys().containsAll(read)
              ? into(condition, plan, 1)
              : Optional.empty();
      case Plan.Pattern _, Plan.Values _, Plan.External _, Plan.Graphs _ -> Optional.empty();
      case Plan.Closure _, Plan.Slice _ -> Optional.empty();
    };
  }

  /// Filters the first of the plan's leading `choices` inputs that settles the condition.
  private static Optional<Plan> into(Expression condition, Plan plan, int choices) {
    Set<Variable> needed =
        Variables.intersection(Expressions.variables(condition), Variables.possible(plan));
    List<Plan> inputs = new ArrayList<>(Plans.inputs(plan));
    for (int place = 0; place < choices; place++) {
      if (Variables.certain(inputs.get(place)).containsAll(needed)) {
        inputs.set(place, new Plan.Filter(condition, inputs.get(place)));
        return Optional.of(Plans.withInputs(plan, inputs));
      }
    }
    return Optional.empty();
  }
}
