package dev.kindred.enumerator;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.enumerator.physical.Prefix;
import java.util.Collections;
import java.util.Set;

/// Says when feeding a prefix's rows into a plan equals joining the two.
///
/// An outer variable may be fed into an operator if the rows that the operator works on always bind
/// it, for that only picks some of those rows. Anywhere else it would be seen where the algebra has
/// it unbound, so it is hidden: the plan binds another name, and the two are merged afterwards.
final class Visibility {
  private Visibility() {}

  /// The prefix's variables that the top operator of a plan must not see.
  static Set<Variable> hidden(Plan plan, Prefix prefix) {
    if (prefix.possible().isEmpty()) {
      return Set.of();
    }
    Set<Variable> outer = Variables.difference(prefix.possible(), prefix.context().constants());
    Set<Variable> uncertain = Variables.difference(prefix.possible(), prefix.certain());
    return switch (plan) {
      case Plan.Pattern _, Plan.Closure _ ->
          Variables.intersection(Variables.possible(plan), uncertain);
      case Plan.Values _, Plan.External _, Plan.Graphs _, Plan.Join _, Plan.Union _ -> Set.of();
      // Parameters are no variables of any other row, so the body decides for itself.
      case Plan.Lateral lateral when Arguments.areBoundBy(lateral.input()) -> Set.of();
      case Plan.LeftJoin _, Plan.Minus _, Plan.Lateral _, Plan.Filter _ -> readEarly(plan, outer);
      // A relation takes the columns that are always bound, as a pattern does.
      case Plan.Unnest unnest when unnest.function() instanceof IndexedRelation ->
          Variables.union(
              Variables.difference(
                  Variables.intersection(Variables.read(plan), outer),
                  Variables.certain(unnest.input())),
              Variables.intersection(unnest.columns(), uncertain));
      case Plan.Extend _, Plan.Unnest _ ->
          Variables.union(
              readEarly(plan, outer),
              Variables.intersection(Variables.named(plan), prefix.possible()));
      case Plan.Project project ->
          Variables.difference(
              Variables.intersection(Variables.mentioned(plan), outer), project.variables());
      case Plan.Aggregate aggregate ->
          Variables.union(
              notFixed(plan, outer, prefix),
              Variables.intersection(
                  aggregate.aggregations().stream().map(Aggregation::output).toList(),
                  prefix.possible()));
      case Plan.Sort _, Plan.Distinct _ -> notFixed(plan, outer, prefix);
      case Plan.Slice _ -> Variables.intersection(Variables.mentioned(plan), outer);
    };
  }

  /// Whether a plan that has nothing hidden must still be run once, on its own, and then joined.
  static boolean mustRunAlone(Plan plan, Prefix prefix) {
    return switch (plan) {
      case Plan.External _ -> !Arguments.areBoundBy(plan);
      case Plan.Values _, Plan.Graphs _ ->
          !Collections.disjoint(Variables.named(plan), prefix.possible());
      case Plan.Aggregate _, Plan.Sort _, Plan.Distinct _, Plan.Slice _ ->
          Collections.disjoint(Variables.mentioned(plan), prefix.possible());
      case Plan.Filter _, Plan.Extend _, Plan.Unnest _ ->
          // Evaluated for each outer row, chance would give each its own outcome.
          !Plans.expressions(plan).stream().allMatch(Expressions::isDeterministic)
              && canRunAlone(plan, prefix);
      case Plan.Pattern _, Plan.Closure _, Plan.Join _, Plan.LeftJoin _, Plan.Minus _ -> false;
      case Plan.Lateral _, Plan.Union _, Plan.Project _ -> false;
    };
  }

  /// Whether a plan gives the same join when it is run without the prefix's rows.
  static boolean canRunAlone(Plan plan, Prefix prefix) {
    return plan instanceof Plan.Pattern
        || prefix.context().constants().isEmpty()
        || Collections.disjoint(Variables.mentioned(plan), prefix.context().constants());
  }

  /// The outer variables that an operator uses beside a first input that may leave them unbound.
  private static Set<Variable> readEarly(Plan plan, Set<Variable> outer) {
    Set<Variable> used =
        Variables.intersection(Variables.mentioned(Plans.withFirstInput(plan, Plan.UNIT)), outer);
    return used.isEmpty()
        ? used
        : Variables.difference(used, Variables.certain(Plans.inputs(plan).getFirst()));
  }

  /// The outer variables that do not simply select some groups of a plan's rows.
  private static Set<Variable> notFixed(Plan plan, Set<Variable> outer, Prefix prefix) {
    return Variables.difference(
        Variables.intersection(Variables.mentioned(plan), outer),
        Variables.intersection(Variables.certain(plan), prefix.certain()));
  }
}
