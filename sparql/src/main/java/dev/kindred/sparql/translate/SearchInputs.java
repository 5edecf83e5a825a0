package dev.kindred.sparql.translate;

import dev.kindred.algebra.Components;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.IndexedRelation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Renaming;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.KindredException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// Lets each search see the variables that stand for its string, its predicates or its limit.
///
/// The algebra evaluates the two sides of a join or an OPTIONAL apart. So where one side has a
/// search that needs a variable of the other, they become a lateral join.
record SearchInputs(Names names) {
  /// The plan with those joins, or an error if nothing binds such a variable.
  Plan supply(Plan plan) {
    Plan supplied = supply(plan, Set.of());
    for (Variable variable : needs(supplied)) {
      String name = variable.name().replaceFirst("'\\d+$", "");
      throw new KindredException(
          "Nothing binds "
              + (name.startsWith("?") ? "the blank node" : "?" + name)
              + " for text:query; bind it with VALUES, BIND or a pattern beside the search");
    }
    return supplied;
  }

  /// `constants` are the variables of an enclosing row, which every part sees already.
  private Plan supply(Plan plan, Set<Variable> constants) {
    if (plan instanceof Plan.Lateral(Plan input, Plan body)) {
      return new Plan.Lateral(
          supply(input, constants),
          supply(body, Variables.union(constants, Variables.possible(input))));
    }
    if (plan instanceof Plan.Join) {
      List<Plan> parts = new ArrayList<>();
      addParts(plan, constants, parts);
      return parts.stream().allMatch(part -> needs(part).isEmpty())
          ? Plans.joinOf(parts)
          : join(parts, constants);
    }
    List<Plan> inputs = Plans.inputs(plan).stream().map(each -> supply(each, constants)).toList();
    Set<Variable> row = Variables.union(constants, Variables.possible(new Plan.Join(inputs)));
    Plan result =
        Plans.mapExpressions(
            Plans.withInputs(plan, inputs),
            expression ->
                Expressions.mapExists(
                    expression, exists -> new Expression.Exists(supply(exists.plan(), row))));
    if (result instanceof Plan.LeftJoin(Plan required, Plan optional, Expression condition)
        && bindsAny(required, needs(optional))) {
      return new Plan.Lateral(
          required, new Plan.LeftJoin(Plan.UNIT, shield(optional, required, constants), condition));
    }
    return result;
  }

  private void addParts(Plan plan, Set<Variable> constants, List<Plan> parts) {
    if (plan instanceof Plan.Join(List<Plan> inputs)) {
      inputs.forEach(input -> addParts(input, constants, parts));
    } else {
      parts.add(supply(plan, constants));
    }
  }

  /// Puts first only the parts that bind what a search needs. The other edges join it, so that the
  /// planner can still choose between the search and them.
  private Plan join(List<Plan> written, Set<Variable> constants) {
    List<Plan> parts = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (Plan part : written) {
      if (part instanceof Plan.Pattern pattern
          && pattern.equals(Plan.Pattern.of(pattern.edges()))) {
        edges.addAll(pattern.edges());
      } else {
        parts.add(part);
      }
    }
    Components.of(edges).forEach(group -> parts.add(Plan.Pattern.of(group)));
    for (int place = 0; place < parts.size(); place++) {
      List<Plan> others = new ArrayList<>(parts);
      Plan searching = others.remove(place);
      Set<Variable> needed = needs(searching);
      List<Plan> sources = others.stream().filter(other -> bindsAny(other, needed)).toList();
      others.removeAll(sources);
      Plan first = Plans.joinOf(sources);
      // A source that is itself a search has its turn before this one.
      if (sources.isEmpty() || bindsAny(new Plan.Join(parts), needs(first))) {
        continue;
      }
      List<Plan> body = new ArrayList<>(List.of(shield(searching, first, constants)));
      others.stream()
          .filter(other -> other instanceof Plan.Pattern)
          .filter(other -> bindsAny(other, Variables.possible(searching)))
          .forEach(body::add);
      others.removeAll(body.subList(1, body.size()));
      others.addFirst(new Plan.Lateral(first, Plans.joinOf(body)));
      return join(others, constants);
    }
    return Plans.joinOf(parts);
  }

  /// Keeps a lateral body from seeing more of the row than its searches need: it binds the other
  /// shared variables under new names, and joins them afterwards.
  private Plan shield(Plan body, Plan input, Set<Variable> constants) {
    if (isPlain(body)) {
      return body;
    }
    Map<Variable, Variable> renamed = new LinkedHashMap<>();
    Set<Variable> seen = Variables.union(constants, needs(body));
    for (Variable shared :
        Variables.intersection(Variables.mentioned(body), Variables.possible(input))) {
      if (!seen.contains(shared)) {
        renamed.put(shared, names.fresh("apart"));
      }
    }
    Plan plan = new Renaming(renamed).apply(body);
    renamed.keySet().retainAll(Variables.possible(body));
    for (Map.Entry<Variable, Variable> entry : renamed.entrySet()) {
      plan = new Plan.Lateral(plan, new Plan.Extend(entry.getKey(), entry.getValue(), Plan.UNIT));
    }
    return plan;
  }

  /// Whether seeing a row only picks the plan's rows that agree with it.
  private static boolean isPlain(Plan plan) {
    return plan instanceof Plan.Pattern
        || IndexedRelation.standsAlone(plan)
        || ((plan instanceof Plan.Join || plan instanceof Plan.Union)
            && Plans.inputs(plan).stream().allMatch(SearchInputs::isPlain));
  }

  private static boolean bindsAny(Plan plan, Set<Variable> variables) {
    return !Collections.disjoint(Variables.possible(plan), variables);
  }

  /// The variables that a plan's searches must get from outside it.
  private Set<Variable> needs(Plan plan) {
    if (plan instanceof Plan.Lateral(Plan input, Plan body)) {
      return Variables.union(
          needs(input), Variables.difference(needs(body), Variables.possible(input)));
    }
    Set<Variable> needed = new LinkedHashSet<>();
    Plans.expressions(plan).forEach(expression -> addNeeds(expression, needed));
    if (!needed.isEmpty()) {
      needed.removeAll(Variables.possible(new Plan.Join(Plans.inputs(plan))));
    }
    if (IndexedRelation.standsAlone(plan)) {
      needed.addAll(Variables.read(plan));
      needed.removeIf(names::isParameter);
    }
    Plans.inputs(plan).forEach(input -> needed.addAll(needs(input)));
    return needed;
  }

  private void addNeeds(Expression expression, Set<Variable> needed) {
    if (expression instanceof Expression.Exists(Plan plan)) {
      needed.addAll(needs(plan));
    }
    Expressions.operands(expression).forEach(operand -> addNeeds(operand, needed));
  }
}
