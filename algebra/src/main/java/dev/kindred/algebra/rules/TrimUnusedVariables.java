package dev.kindred.algebra.rules;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/// Walks down from the query's columns, dropping the bindings and aggregates that nothing reads.
///
/// It tells each pattern which of its variables are unread, and whether anything above it cares how
/// often a row repeats. That is what pushes counts into patterns: an unread variable's values are
/// counted and never listed.
final class TrimUnusedVariables {
  private final Set<String> fired;

  /// What the operators above need of a plan.
  ///
  /// @param constants variables of an enclosing row, which are visible at every depth
  private record Demand(Set<Variable> read, Set<Variable> constants, boolean existential) {
    Demand and(Collection<Variable> more) {
      return new Demand(Variables.union(read, more), constants, existential);
    }

    Demand only(Collection<Variable> variables, boolean existential) {
      return new Demand(Variables.union(constants, variables), constants, existential);
    }

    Demand within(Set<Variable> row) {
      return new Demand(Variables.union(read, row), Variables.union(constants, row), existential);
    }
  }

  private TrimUnusedVariables(Set<String> fired) {
    this.fired = fired;
  }

  static Plan apply(Plan plan, List<Variable> columns, Set<String> fired) {
    return new TrimUnusedVariables(fired)
        .trim(plan, new Demand(new HashSet<>(columns), Set.of(), false));
  }

  private Plan trim(Plan plan, Demand demand) {
    return switch (plan) {
      case Plan.Pattern pattern -> trimPattern(pattern, demand);
      case Plan.Values _, Plan.External _, Plan.Graphs _ -> plan;
      case Plan.Closure closure -> below(plan, demand.only(Variables.named(closure), true));
      case Plan.Join join -> below(plan, demand.and(shared(join.inputs())));
      case Plan.Union _ -> below(plan, demand);
      case Plan.LeftJoin join -> below(plan, reading(plan, demand).and(shared(Plans.inputs(join))));
      case Plan.Minus(Plan left, Plan right) -> {
        Set<Variable> shared = shared(Plans.inputs(plan));
        yield new Plan.Minus(
            trim(left, demand.and(shared)), trim(right, demand.only(shared, true)));
      }
      case Plan.Lateral(Plan input, Plan body) ->
          new Plan.Lateral(
              trim(input, demand.and(Variables.mentioned(body))),
              trim(body, demand.within(Variables.possible(input))));
      case Plan.Extend extend when !demand.read().contains(extend.variable()) ->
          note(trim(extend.input(), demand));
      case Plan.Extend _ -> {
        Plan inlined = InlineBinding.intoReader(plan, demand.read());
        yield below(inlined, reading(inlined, demand));
      }
      case Plan.Filter _, Plan.Unnest _ -> below(plan, reading(plan, demand));
      case Plan.Aggregate aggregate -> trimAggregate(aggregate, demand);
      case Plan.Sort _ -> below(plan, demand.and(Variables.named(plan)));
      case Plan.Project project ->
          below(
              plan,
              demand.only(
                  Variables.intersection(project.variables(), demand.read()),
                  demand.existential()));
      case Plan.Distinct distinct ->
          below(plan, demand.only(Variables.possible(distinct.input()), true));
      case Plan.Slice slice ->
          // Repeats can displace other rows from a slice, but not from its first place.
          below(plan, demand.only(demand.read(), slice.offset() == 0 && slice.limit() == 1));
    };
  }

  private Plan trimPattern(Plan.Pattern pattern, Demand demand) {
    Set<Variable> unread = Variables.difference(Variables.named(pattern), demand.read());
    return unread.isEmpty()
        ? pattern
        : note(
            new Plan.Pattern(
                pattern.edges(),
                pattern.conditions(),
                pattern.candidates(),
                unread,
                demand.existential()));
  }

  private Plan trimAggregate(Plan.Aggregate aggregate, Demand demand) {
    List<Aggregation> kept =
        aggregate.aggregations().stream()
            .filter(each -> demand.read().contains(each.output()))
            .toList();
    // Distinct values are told apart by their ids.
    Set<Variable> asIds = new HashSet<>(Variables.union(aggregate.keys(), demand.constants()));
    kept.stream()
        .filter(Aggregation::distinct)
        .forEach(each -> asIds.addAll(Expressions.variables(new Expression.And(each.arguments()))));
    Plan trimmed =
        InlineBinding.intoReader(
            new Plan.Aggregate(aggregate.keys(), kept, aggregate.input()), asIds);
    boolean existential =
        kept.stream()
            .allMatch(each -> each.distinct() || each.aggregator() instanceof Aggregation.Picker);
    Plan result = below(trimmed, reading(trimmed, demand.only(aggregate.keys(), existential)));
    return kept.size() < aggregate.aggregations().size() ? note(result) : result;
  }

  /// Adds what the operator's expressions read. Chance gives each repeat its own outcome.
  private static Demand reading(Plan plan, Demand demand) {
    boolean deterministic = Plans.expressions(plan).stream().allMatch(Expressions::isDeterministic);
    return demand.only(
        Variables.union(demand.read(), Variables.read(plan)),
        demand.existential() && deterministic);
  }

  /// Trims the operator's inputs, and the plans inside its expressions.
  private Plan below(Plan plan, Demand demand) {
    Function<Expression.Exists, Expression> trimExists =
        exists -> {
          Set<Variable> row = Variables.possible(new Plan.Join(Plans.inputs(plan)));
          return new Expression.Exists(trim(exists.plan(), demand.only(row, true).within(row)));
        };
    List<Plan> inputs = new ArrayList<>();
    for (Plan input : Plans.inputs(plan)) {
      inputs.add(trim(input, demand));
    }
    return Plans.mapExpressions(
        Plans.withInputs(plan, inputs), each -> Expressions.mapExists(each, trimExists));
  }

  private static Set<Variable> shared(List<Plan> inputs) {
    Set<Variable> seen = new HashSet<>();
    Set<Variable> shared = new HashSet<>();
    for (Plan input : inputs) {
      Variables.possible(input).stream().filter(each -> !seen.add(each)).forEach(shared::add);
    }
    return shared;
  }

  private Plan note(Plan trimmed) {
    fired.add(getClass().getSimpleName());
    return trimmed;
  }
}
