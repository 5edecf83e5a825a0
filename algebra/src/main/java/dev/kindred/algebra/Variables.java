package dev.kindred.algebra;

import dev.kindred.algebra.Plan.Aggregate;
import dev.kindred.algebra.Plan.Closure;
import dev.kindred.algebra.Plan.Distinct;
import dev.kindred.algebra.Plan.Extend;
import dev.kindred.algebra.Plan.External;
import dev.kindred.algebra.Plan.Filter;
import dev.kindred.algebra.Plan.Graphs;
import dev.kindred.algebra.Plan.Join;
import dev.kindred.algebra.Plan.Lateral;
import dev.kindred.algebra.Plan.LeftJoin;
import dev.kindred.algebra.Plan.Minus;
import dev.kindred.algebra.Plan.Pattern;
import dev.kindred.algebra.Plan.Project;
import dev.kindred.algebra.Plan.Slice;
import dev.kindred.algebra.Plan.Sort;
import dev.kindred.algebra.Plan.Union;
import dev.kindred.algebra.Plan.Unnest;
import dev.kindred.algebra.Plan.Values;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/// Which variables a plan binds and mentions. Each method returns a new set, in a stable order.
public final class Variables {
  private Variables() {}

  /// The variables that some row may bind.
  public static Set<Variable> possible(Plan plan) {
    return switch (plan) {
      case Pattern _, Values _, External _, Graphs _ -> named(plan);
      case Closure closure -> ends(closure);
      case Join _, LeftJoin _, Lateral _, Union _ -> ofAll(Plans.inputs(plan), Variables::possible);
      case Minus _, Filter _, Sort _, Distinct _, Slice _ -> possible(first(plan));
      case Extend extend -> union(possible(extend.input()), Set.of(extend.variable()));
      case Unnest unnest -> union(possible(unnest.input()), unnest.columns());
      case Aggregate _ -> named(plan);
      case Project project -> intersection(project.variables(), possible(project.input()));
    };
  }

  /// The variables that every row binds.
  public static Set<Variable> certain(Plan plan) {
    return switch (plan) {
      case Pattern _, Graphs _ -> named(plan);
      case Values values -> {
        Set<Variable> certain = named(plan);
        values.rows().forEach(row -> certain.retainAll(row.keySet()));
        yield certain;
      }
      case External _ -> new LinkedHashSet<>();
      case Closure closure -> ends(closure);
      case Join _, Lateral _ -> ofAll(Plans.inputs(plan), Variables::certain);
      case Union union -> {
        Set<Variable> certain = possible(union);
        union.branches().forEach(branch -> certain.retainAll(certain(branch)));
        yield certain;
      }
      case LeftJoin _, Minus _, Filter _, Sort _, Distinct _, Slice _ -> certain(first(plan));
      case Extend(Variable variable, Expression expression, Plan input) -> {
        Set<Variable> certain = certain(input);
        if (Expressions.isAlwaysBound(expression, certain)) {
          certain.add(variable);
        }
        yield certain;
      }
      case Unnest unnest ->
          union(
              certain(unnest.input()), unnest.function().isTotal() ? unnest.columns() : List.of());
      case Aggregate aggregate -> intersection(aggregate.keys(), certain(aggregate.input()));
      case Project project -> intersection(project.variables(), certain(project.input()));
    };
  }

  /// Every variable anywhere in the plan, hidden ones too.
  public static Set<Variable> mentioned(Plan plan) {
    Set<Variable> variables = new LinkedHashSet<>();
    addMentioned(plan, variables);
    return variables;
  }

  static void addMentioned(Plan plan, Set<Variable> variables) {
    variables.addAll(named(plan));
    Plans.expressions(plan).forEach(expression -> Expressions.addVariables(expression, variables));
    Plans.inputs(plan).forEach(input -> addMentioned(input, variables));
  }

  /// The variables that some operator of the plan names outside its expressions.
  public static Set<Variable> namedAnywhere(Plan plan) {
    return union(named(plan), ofAll(Plans.inputs(plan), Variables::namedAnywhere));
  }

  /// The variables that the operator's own expressions mention.
  public static Set<Variable> read(Plan plan) {
    return ofAll(Plans.expressions(plan), Expressions::variables);
  }

  /// The variables that the operator itself names, outside its expressions.
  public static Set<Variable> named(Plan plan) {
    return switch (plan) {
      case Pattern pattern -> of(pattern.edges());
      case Values values -> new LinkedHashSet<>(values.variables());
      case External external -> new LinkedHashSet<>(external.variables());
      case Graphs graphs -> new LinkedHashSet<>(Set.of(graphs.scope().graph()));
      case Closure closure -> {
        Set<Variable> named = union(ends(closure), List.of(closure.from(), closure.to()));
        if (closure.scope() instanceof Scope.Each each) {
          named.add(each.graph());
        }
        yield named;
      }
      case Extend extend -> new LinkedHashSet<>(Set.of(extend.variable()));
      case Aggregate(List<Variable> keys, List<Aggregation> aggregations, Plan _) ->
          union(keys, aggregations.stream().map(Aggregation::output).toList());
      case Unnest unnest -> new LinkedHashSet<>(unnest.columns());
      case Sort sort -> ofAll(sort.keys(), key -> Set.of(key.variable()));
      case Project project -> new LinkedHashSet<>(project.variables());
      case Join _, LeftJoin _, Minus _, Lateral _, Union _, Filter _, Distinct _, Slice _ ->
          new LinkedHashSet<>();
    };
  }

  public static Set<Variable> of(List<Edge> edges) {
    return ofAll(edges, Edge::variables);
  }

  public static Set<Variable> union(Collection<Variable> first, Collection<Variable> second) {
    Set<Variable> union = new LinkedHashSet<>(first);
    union.addAll(second);
    return union;
  }

  public static Set<Variable> intersection(
      Collection<Variable> first, Collection<Variable> second) {
    Set<Variable> intersection = new LinkedHashSet<>(first);
    intersection.retainAll(second);
    return intersection;
  }

  public static Set<Variable> difference(Collection<Variable> first, Collection<Variable> second) {
    Set<Variable> difference = new LinkedHashSet<>(first);
    difference.removeAll(second);
    return difference;
  }

  private static Set<Variable> ends(Closure closure) {
    return union(Expressions.variables(closure.start()), Expressions.variables(closure.end()));
  }

  private static Plan first(Plan plan) {
    return Plans.inputs(plan).getFirst();
  }

  private static <T> Set<Variable> ofAll(List<T> parts, Function<T, Set<Variable>> variables) {
    Set<Variable> all = new LinkedHashSet<>();
    parts.forEach(part -> all.addAll(variables.apply(part)));
    return all;
  }
}
