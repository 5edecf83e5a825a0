package dev.kindred.enumerator;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.RowWork;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.ExpressionCost;
import dev.kindred.enumerator.search.PlanningSession;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/// Plans the operators that work on a stream as a whole: grouping, sorting, DISTINCT and slices.
final class Modifiers {
  /// The rows that each step handles before a limit can stop it.
  private static final double BATCH_ROWS = 1024;

  private final Planner planner;
  private final PlanningSession session;
  private final TopRows topRows;

  /// For each sort directly under a slice, how many of its rows are needed.
  private final IdentityHashMap<Plan, Long> sortLimits = new IdentityHashMap<>();

  Modifiers(Planner planner, PlanningSession session) {
    this.planner = planner;
    this.session = session;
    this.topRows = new TopRows(planner, session);
  }

  /// Attaches one of these operators to a prefix whose stream is a single row.
  Prefix attach(Plan plan, Prefix prefix) {
    boolean limited = prefix.context().limited();
    Prefix result;
    if (plan instanceof Plan.Aggregate aggregate) {
      Prefix input = planner.attach(aggregate.input(), prefix.limited(false));
      result = topRows.ofAggregate(aggregate(aggregate, input), aggregate, input.rows());
    } else if (plan instanceof Plan.Sort sort) {
      Prefix input = planner.attach(sort.input(), prefix.limited(false));
      long limit = sortLimits.getOrDefault(sort, Long.MAX_VALUE);
      Prefix sorted = sort(new Operation.Sort(sort.keys(), limit), input, session);
      result = topRows.ofSort(sorted, sort.input(), input.rows());
    } else if (plan instanceof Plan.Slice slice) {
      result = slice(slice, prefix);
    } else {
      Plan input = Plans.inputs(plan).getFirst();
      result = distinct(input, planner.attach(input, prefix));
    }
    return result.limited(limited);
  }

  private Prefix aggregate(Plan.Aggregate aggregate, Prefix input) {
    List<Variable> keys = aggregate.keys();
    if (input.isEmpty() && !keys.isEmpty()) {
      return input;
    }
    Prefix prefix = input;
    List<Aggregation> aggregations = new ArrayList<>();
    Map<Expression, Variable> evaluated = new HashMap<>();
    List<Variable> counts = new ArrayList<>();
    List<Work> work = new ArrayList<>();
    int tables = keys.isEmpty() ? 0 : 1;
    for (Aggregation aggregation : aggregate.aggregations()) {
      List<Expression> arguments = new ArrayList<>();
      for (Expression argument : aggregation.arguments()) {
        if (isComputedInPlace(aggregation, argument)) {
          arguments.add(
              Expressions.map(
                  argument, variable -> planner.visible(variable, input), exists -> exists));
          work.add(ExpressionCost.of(argument, input.rows(), input.rows(), 0));
          continue;
        }
        Variable column =
            argument instanceof Variable variable ? variable : evaluated.get(argument);
        if (column == null) {
          column = session.freshVariable("argument");
          prefix = planner.extend(column, argument, prefix);
          if (Expressions.isDeterministic(argument)) {
            evaluated.put(argument, column);
          }
        }
        arguments.add(column);
      }
      aggregations.add(aggregation.with(aggregation.output(), arguments));
      tables += aggregation.distinct() ? 1 : 0;
      if (aggregation.aggregator() == Aggregation.Counter.ROWS) {
        counts.add(aggregation.output());
      }
    }
    double rows = prefix.rows();
    double groups = keys.isEmpty() ? 1 : Groups.estimate(prefix, keys, session.graph());
    work.add(new Work(Operator.RESTRICT, rows * aggregations.size() / 4, 0, 0, groups, 0));
    for (int table = 0; table < tables; table++) {
      work.add(
          RowWork.grouping(
              session.coefficients().caches(),
              rows,
              table == 0 && !keys.isEmpty() ? groups : rows / 2,
              1));
    }
    return byBatches(add(prefix, new Operation.Aggregate(keys, aggregations), groups, work), keys)
        .withVariables(
            Variables.union(Variables.intersection(keys, input.certain()), counts),
            Variables.named(aggregate));
  }

  /// Whether the aggregate evaluates an argument itself, so that its values need no ids.
  private static boolean isComputedInPlace(Aggregation aggregation, Expression argument) {
    return !(argument instanceof Variable)
        && !aggregation.distinct()
        && Expressions.isDeterministic(argument)
        && !Expressions.hasExists(argument);
  }

  static Prefix sort(Operation.Sort sort, Prefix input, PlanningSession session) {
    if (input.isEmpty()) {
      return input;
    }
    double kept = Math.min(input.rows(), (double) sort.limit());
    double comparisons = kept * Math.log(kept + 2) * sort.keys().size();
    Work work =
        new Work(Operator.SORT, input.rows(), 0, comparisons, kept, kept * input.possible().size());
    return session.add(input, sort, kept, work);
  }

  private Prefix distinct(Plan plan, Prefix input) {
    if (input.isEmpty()) {
      return input;
    }
    List<Variable> variables =
        List.copyOf(Variables.intersection(Variables.possible(plan), input.possible()));
    double groups = Groups.estimate(input, variables, session.graph());
    Work work =
        RowWork.grouping(session.coefficients().caches(), input.rows(), groups, variables.size());
    return byBatches(
        add(input, new Operation.Distinct(variables), groups, List.of(work)), variables);
  }

  private Prefix slice(Plan.Slice slice, Prefix prefix) {
    long needed =
        slice.limit() > Long.MAX_VALUE - slice.offset()
            ? Long.MAX_VALUE
            : slice.offset() + slice.limit();
    Plan below = slice.input();
    while (below instanceof Plan.Project || below instanceof Plan.Extend) {
      below = Plans.inputs(below).getFirst();
    }
    sortLimits.put(below, needed);
    Prefix input = planner.attach(slice.input(), prefix.limited(needed < 100 * BATCH_ROWS));
    if (input.isEmpty() || slice.limit() == 0) {
      return input.empty();
    }
    double all = input.rows() * input.weight();
    double rows = Math.clamp(all - slice.offset(), 0, prefix.rows() * slice.limit());
    Prefix stopped = prefix.isUnit() && needed < all ? stopEarly(input, needed / all) : input;
    return add(stopped, new Operation.Slice(slice.offset(), slice.limit()), rows, List.of());
  }

  /// Scales down the steps that a limit stops: those after the last that must see every row.
  private Prefix stopEarly(Prefix input, double share) {
    List<Step> steps = new ArrayList<>(input.steps());
    double saved = 0;
    for (int place = steps.size() - 1; place >= 0; place--) {
      Step step = steps.get(place);
      if (step.operation() instanceof Operation.Aggregate
          || step.operation() instanceof Operation.Sort
          || step.operation() instanceof Operation.TopRows) {
        break;
      }
      double part = Math.min(1, Math.max(share, BATCH_ROWS / Math.max(1, step.rows())));
      List<Work> work = step.work().stream().map(each -> each.scaled(part)).toList();
      saved += session.coefficients().nanos(step.work()) - session.coefficients().nanos(work);
      steps.set(place, new Step(step.operation(), step.rows() * part, work));
    }
    return input.withSteps(steps, input.nanos() - saved);
  }

  /// Groups each batch of the first scan apart, if that binds one of the keys that the last step
  /// groups by. Tables then stay small, threads need not merge them, and rows leave at once.
  private Prefix byBatches(Prefix grouped, List<Variable> keys) {
    List<Step> steps = grouped.steps();
    Step first = steps.getFirst();
    Variable scanned =
        switch (first.operation()) {
          case Operation.ScanIds scan -> scan.variable();
          case Operation.ScanSources scan -> scan.hop().source().variable();
          default -> null;
        };
    if (scanned == null
        || !keys.contains(scanned)
        || first.rows() < 2 * BATCH_ROWS
        || grouped.context().nested()
        || session.graph().isPartitioned()
        || !steps.subList(1, steps.size() - 1).stream().allMatch(each -> keeps(each, scanned))) {
      return grouped;
    }
    Operation each = new Operation.EachBatch(List.copyOf(steps.subList(1, steps.size())));
    return grouped.withSteps(
        List.of(first, new Step(each, steps.getLast().rows(), List.of())), grouped.nanos());
  }

  /// Whether a step can take its input in parts, and leaves a variable as it is.
  private static boolean keeps(Step step, Variable variable) {
    return Pipeline.isStreaming(step)
        && !(step.operation() instanceof Operation.EachBatch)
        && !(step.operation() instanceof Operation.Forget forget
            && forget.variables().contains(variable));
  }

  /// Adds a step after which each row occurs once.
  private Prefix add(Prefix prefix, Operation operation, double rows, List<Work> work) {
    return prefix.then(new Step(operation, rows, work), rows, session.coefficients().nanos(work));
  }
}
