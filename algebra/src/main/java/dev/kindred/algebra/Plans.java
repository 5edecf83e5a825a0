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
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/// Walks and rebuilds plans.
public final class Plans {
  private Plans() {}

  /// The plans directly below this one. Those inside its expressions are not among them.
  public static List<Plan> inputs(Plan plan) {
    return switch (plan) {
      case Pattern _, Values _, External _, Graphs _ -> List.of();
      case Closure closure -> List.of(closure.step());
      case Join join -> join.inputs();
      case LeftJoin join -> List.of(join.required(), join.optional());
      case Minus minus -> List.of(minus.left(), minus.right());
      case Lateral lateral -> List.of(lateral.input(), lateral.body());
      case Union union -> union.branches();
      case Filter filter -> List.of(filter.input());
      case Extend extend -> List.of(extend.input());
      case Unnest unnest -> List.of(unnest.input());
      case Aggregate aggregate -> List.of(aggregate.input());
      case Sort sort -> List.of(sort.input());
      case Project project -> List.of(project.input());
      case Distinct distinct -> List.of(distinct.input());
      case Slice slice -> List.of(slice.input());
    };
  }

  /// The same operator over other [#inputs].
  public static Plan withInputs(Plan plan, List<Plan> inputs) {
    return switch (plan) {
      case Pattern _, Values _, External _, Graphs _ -> plan;
      case Closure path ->
          new Closure(
              path.start(),
              path.end(),
              path.from(),
              path.to(),
              inputs.getFirst(),
              path.repeat(),
              path.scope());
      case Join _ -> new Join(inputs);
      case LeftJoin join -> new LeftJoin(inputs.getFirst(), inputs.getLast(), join.condition());
      case Minus _ -> new Minus(inputs.getFirst(), inputs.getLast());
      case Lateral _ -> new Lateral(inputs.getFirst(), inputs.getLast());
      case Union _ -> new Union(inputs);
      case Filter filter -> new Filter(filter.condition(), inputs.getFirst());
      case Extend extend -> new Extend(extend.variable(), extend.expression(), inputs.getFirst());
      case Unnest unnest ->
          new Unnest(unnest.columns(), unnest.function(), unnest.arguments(), inputs.getFirst());
      case Aggregate aggregate ->
          new Aggregate(aggregate.keys(), aggregate.aggregations(), inputs.getFirst());
      case Sort sort -> new Sort(sort.keys(), inputs.getFirst());
      case Project project -> new Project(project.variables(), inputs.getFirst());
      case Distinct _ -> new Distinct(inputs.getFirst());
      case Slice slice -> new Slice(slice.offset(), slice.limit(), inputs.getFirst());
    };
  }

  /// The same operator with its first input replaced.
  public static Plan withFirstInput(Plan plan, Plan input) {
    List<Plan> inputs = new ArrayList<>(inputs(plan));
    inputs.set(0, input);
    return withInputs(plan, inputs);
  }

  /// The operator's own expressions.
  public static List<Expression> expressions(Plan plan) {
    List<Expression> expressions = new ArrayList<>();
    mapExpressions(
        plan,
        expression -> {
          expressions.add(expression);
          return expression;
        });
    return expressions;
  }

  /// The same operator with each of its own expressions replaced.
  public static Plan mapExpressions(Plan plan, UnaryOperator<Expression> mapper) {
    return switch (plan) {
      case Pattern pattern ->
          pattern.withConditions(pattern.conditions().stream().map(mapper).toList());
      case LeftJoin join ->
          new LeftJoin(join.required(), join.optional(), mapper.apply(join.condition()));
      case Filter filter -> new Filter(mapper.apply(filter.condition()), filter.input());
      case Extend extend ->
          new Extend(extend.variable(), mapper.apply(extend.expression()), extend.input());
      case Unnest unnest ->
          new Unnest(
              unnest.columns(),
              unnest.function(),
              unnest.arguments().stream().map(mapper).toList(),
              unnest.input());
      case Aggregate aggregate ->
          new Aggregate(
              aggregate.keys(),
              aggregate.aggregations().stream()
                  .map(
                      each ->
                          each.with(each.output(), each.arguments().stream().map(mapper).toList()))
                  .toList(),
              aggregate.input());
      case Values _, External _, Graphs _, Closure _, Join _, Minus _, Lateral _, Union _ -> plan;
      case Sort _, Project _, Distinct _, Slice _ -> plan;
    };
  }

  /// Whether evaluating the plan twice gives the same rows.
  public static boolean isDeterministic(Plan plan) {
    return expressions(plan).stream().allMatch(Expressions::isDeterministic)
        && inputs(plan).stream().allMatch(Plans::isDeterministic);
  }

  public static Plan joinOf(List<Plan> inputs) {
    return switch (inputs.size()) {
      case 0 -> Plan.UNIT;
      case 1 -> inputs.getFirst();
      default -> new Join(List.copyOf(inputs));
    };
  }

  /// `input` under all of the conditions, which may be none.
  public static Plan filtered(Plan input, List<Expression> conditions) {
    return conditions.isEmpty() ? input : new Filter(Expressions.allOf(conditions), input);
  }
}
