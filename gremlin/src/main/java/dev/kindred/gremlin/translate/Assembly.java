package dev.kindred.gremlin.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.TableFunction;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.gremlin.translate.function.Context;
import dev.kindred.gremlin.translate.function.IdFunction;
import dev.kindred.propertygraph.pattern.AllNodes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/// Puts one plan together of *parts*, which are joined and which the optimizer orders, and of
/// operators that go on top of them. A part goes below the operators that came before it, unless it
/// needs what they compute, so that a chain of steps is one pattern whatever lies between its hops.
final class Assembly {
  private final Translation translation;

  /// The variables of the rows that this plan is run for.
  private final Set<Variable> outer;

  /// Those, and the variables that have been bound since.
  private final Set<Variable> known;

  private final List<Plan> parts = new ArrayList<>();
  private final List<UnaryOperator<Plan>> operators = new ArrayList<>();
  private final List<Expression> conditions = new ArrayList<>();
  private final Set<Variable> computed = new HashSet<>();

  /// The variables that are to be any vertex, and those that some part shows to be one.
  private final Set<Variable> scanned = new LinkedHashSet<>();

  final Set<Variable> vertices = new HashSet<>();

  /// Whether the plan binds every outer variable before it reads it, and so can be joined.
  private boolean standsAlone = true;

  Assembly(Translation translation, Set<Variable> outer) {
    this.translation = translation;
    this.outer = outer;
    this.known = new HashSet<>(outer);
  }

  /// The assembly of a plan that is run for each row of this one.
  Assembly nested() {
    return new Assembly(translation, Set.copyOf(known));
  }

  void scan(Variable vertex) {
    scanned.add(vertex);
    known.add(vertex);
  }

  /// Whether a variable can be given its values by a part, and not only be tested.
  boolean isOpen(Variable variable) {
    return !outer.contains(variable) && !computed.contains(variable);
  }

  void join(Plan part) {
    if (!computed.isEmpty() && !Collections.disjoint(Variables.mentioned(part), computed)) {
      restart(plan());
    }
    parts.add(part);
    known.addAll(Variables.possible(part));
  }

  /// Joins a part that binds some variables to nothing but vertices.
  void join(Plan part, Collection<Variable> bound) {
    join(part);
    vertices.addAll(bound);
    known.addAll(bound);
  }

  void apply(UnaryOperator<Plan> operator) {
    operators.add(operator);
    // An optional part also names the variables that it starts from.
    Variables.possible(operator.apply(Plan.UNIT)).stream()
        .filter(known::add)
        .forEach(computed::add);
  }

  void filter(Expression condition) {
    conditions.add(condition);
    operators.add(plan -> new Plan.Filter(condition, plan));
  }

  void bind(Variable variable, Expression expression) {
    apply(plan -> new Plan.Extend(variable, expression, plan));
  }

  void unnest(Variable variable, TableFunction function, Expression... arguments) {
    apply(plan -> new Plan.Unnest(List.of(variable), function, List.of(arguments), plan));
  }

  /// Adds an operator that nothing later may go below.
  void seal(UnaryOperator<Plan> operator) {
    Plan sealed = operator.apply(plan());
    known.addAll(Variables.possible(sealed));
    restart(sealed);
  }

  /// Whether the plan has a row, as a condition on the outer one.
  Expression exists() {
    return parts.isEmpty() && scanned.isEmpty() && conditions.size() == operators.size()
        ? conditions.isEmpty() ? Constant.TRUE : Expressions.allOf(List.copyOf(conditions))
        : new Expression.Exists(plan());
  }

  /// Known once the plan is made.
  boolean standsAlone() {
    return standsAlone;
  }

  Plan plan() {
    List<Variable> doubtful = new ArrayList<>();
    for (Variable vertex : scanned) {
      if (!vertices.contains(vertex)) {
        if (parts.stream().anyMatch(part -> Variables.certain(part).contains(vertex))) {
          doubtful.add(vertex);
        } else {
          parts.add(AllNodes.as(vertex, Context.EACH_RUN, translation.graph));
        }
      }
    }
    if (translation.reading.isUnordered()) {
      parts.sort(
          Comparator.comparing(
              part ->
                  Variables.mentioned(part).stream()
                      .map(Variable::name)
                      .sorted()
                      .toList()
                      .toString()));
    }
    Plan plan = Plans.joinOf(parts);
    for (Variable vertex : doubtful) {
      plan =
          new Plan.Unnest(
              List.of(translation.variable(null)),
              new IdFunction.IfVertex(),
              List.of(vertex),
              plan);
    }
    Set<Variable> unbound =
        outer.isEmpty() ? outer : Variables.difference(outer, Variables.certain(plan));
    for (UnaryOperator<Plan> operator : operators) {
      standsAlone &=
          unbound.isEmpty()
              || Collections.disjoint(Variables.mentioned(operator.apply(Plan.UNIT)), unbound);
      plan = operator.apply(plan);
    }
    restart(plan);
    return plan;
  }

  private void restart(Plan plan) {
    parts.clear();
    parts.add(plan);
    operators.clear();
    conditions.clear();
    computed.clear();
    scanned.clear();
  }
}
