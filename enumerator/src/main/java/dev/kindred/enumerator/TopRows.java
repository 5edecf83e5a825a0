package dev.kindred.enumerator;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.enumerator.search.ValueSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/// Plans ORDER BY with LIMIT, and MIN and MAX of all rows, so that they start from the best values
/// of an edge and stop early. See [Operation.TopRows].
final class TopRows {
  /// A plan that takes less than this is not worth planning an alternative to.
  private static final double CHEAP_NANOS = 20_000;

  /// The share of the usual plan's time that is staked on finding the rows early.
  private static final double STAKE = 0.25;

  /// Each try plans its input again, which would double the work at each level of subqueries.
  private static final int MAX_TRIES = 8;

  private static final double MIN_NANOS_PER_ROW = 1;

  private final Planner planner;
  private final PlanningSession session;
  private int tries;

  TopRows(Planner planner, PlanningSession session) {
    this.planner = planner;
    this.session = session;
  }

  /// The better of `usual`, which ends in a sort of the `rows` rows of `input`, and an early stop.
  Prefix ofSort(Prefix usual, Plan input, double rows) {
    return usual.steps().getLast().operation() instanceof Operation.Sort sort
            && sort.limit() > 0
            && sort.limit() < rows
        ? choose(usual, input, rows, List.of(sort), List.of())
        : usual;
  }

  /// As [#ofSort], for an aggregate. The least and the greatest rows have the same MIN and MAX as
  /// all the rows.
  Prefix ofAggregate(Prefix usual, Plan.Aggregate aggregate, double rows) {
    Set<Operation.Sort> sorts = new LinkedHashSet<>();
    for (Aggregation aggregation : aggregate.aggregations()) {
      boolean greatest = aggregation.aggregator() == Aggregation.Picker.MAX;
      if (!(greatest || aggregation.aggregator() == Aggregation.Picker.MIN)
          || !(aggregation.arguments().getFirst() instanceof Variable variable)) {
        return usual;
      }
      sorts.add(new Operation.Sort(List.of(new Plan.SortKey(variable, greatest)), 1));
    }
    if (sorts.isEmpty() || !aggregate.keys().isEmpty()) {
      return usual;
    }
    Step last = new Step(usual.steps().getLast().operation(), 1, List.of());
    return choose(usual, aggregate.input(), rows, List.copyOf(sorts), List.of(last));
  }

  private Prefix choose(
      Prefix usual, Plan input, double rows, List<Operation.Sort> sorts, List<Step> then) {
    if (usual.nanos() < CHEAP_NANOS
        || usual.context().nested()
        || session.options().written()
        || session.graph().isPartitioned()
        || readsFromOutside(usual.steps())) {
      return usual;
    }
    Pipeline otherwise = session.pipeline(usual.steps());
    double budget = STAKE * otherwise.nanos(session.coefficients());
    List<Operation.Probe> probes = new ArrayList<>();
    double nanos = 0;
    for (Operation.Sort sort : sorts) {
      Optional<Prefix> probe =
          ValueSource.of(sort.keys().getFirst().variable(), input, session)
              .flatMap(source -> probe(source, input, rows, sort, budget));
      nanos += probe.map(Prefix::nanos).orElse(Double.POSITIVE_INFINITY);
      if (nanos >= budget) {
        return usual;
      }
      List<Step> steps = probe.orElseThrow().steps();
      probes.add(new Operation.Probe(steps, prices(steps)));
    }
    Operation top = new Operation.TopRows(probes, then, budget, otherwise);
    return usual.withSteps(
        List.of(new Step(top, usual.steps().getLast().rows(), List.of())), nanos);
  }

  /// The steps for as many values as should give the rows, if those are spread evenly.
  private Optional<Prefix> probe(
      ValueSource source, Plan input, double rows, Operation.Sort sort, double budget) {
    double values = Math.min(source.count(), 1 + sort.limit() * source.count() / Math.max(1, rows));
    double unordered = source.unordered(session.graph());
    Prefix start =
        session.add(
            Prefix.UNIT.limited(true),
            source.scan(),
            values,
            new Work(Operator.SCAN, 1, 0, 0, values, values),
            new Work(Operator.EVALUATE, 0, unordered, unordered, 0, 0));
    if (2 * values > source.count() || start.nanos() >= budget || ++tries > MAX_TRIES) {
      return Optional.empty();
    }
    long[] sample = source.sample(session.graph());
    start = start.binding(List.of(source.variable()), List.of());
    if (sample.length > 0) {
      start = start.withSample(Map.of(source.variable(), sample));
    }
    Prefix matched = planner.attach(input, start);
    return matched.isEmpty()
        ? Optional.empty()
        : Optional.of(Modifiers.sort(sort, matched, session));
  }

  /// What each step is predicted to take for one more row of input, and the scan for one value.
  private List<Double> prices(List<Step> steps) {
    Coefficients coefficients = session.coefficients();
    List<Double> prices = new ArrayList<>();
    Step before = steps.getFirst();
    for (Step step : steps) {
      double[] nanos = {0};
      Pipeline.visit(
          List.of(step),
          false,
          inner -> {
            for (Work work : inner.work()) {
              nanos[0] += coefficients.nanos(work) - coefficients.nanos(work.scaled(0));
            }
          });
      // A step's `rows` count repeats, which its work does not.
      double rows = before.work().stream().mapToDouble(Work::matched).max().orElse(before.rows());
      prices.add(Math.max(MIN_NANOS_PER_ROW, rows > 0 ? nanos[0] / rows : 0));
      before = step.work().isEmpty() ? before : step;
    }
    return prices;
  }

  /// Whether a second attempt would ask a service again.
  private static boolean readsFromOutside(List<Step> steps) {
    boolean[] reads = {false};
    Pipeline.visit(
        steps,
        true,
        step ->
            reads[0] |=
                step.operation() instanceof Operation.Fetch(Plan.External external)
                    && !Arguments.areBoundBy(external));
    return reads[0];
  }
}
