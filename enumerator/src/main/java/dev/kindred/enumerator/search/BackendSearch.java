package dev.kindred.enumerator.search;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Plan;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.enumerator.physical.Prefix;
import dev.kindred.typestats.Estimator;
import dev.kindred.typestats.Sample;
import dev.kindred.typestats.TypedPattern;
import java.util.BitSet;
import java.util.List;

/// Runs the search for a back end that is not our engine.
public final class BackendSearch {
  private static final int GREEDY_STARTS = 5;

  private BackendSearch() {}

  /// The steps of the cheapest plan that is found. The search is bounded by its count of partial
  /// plans and not by a clock, so the same inputs give the same plan.
  public static List<Partial> plan(
      Plan.Pattern written,
      TypedPattern typed,
      Estimator estimator,
      PhysicalCostSpec costs,
      Evaluation evaluation) {
    PlanningSession session =
        new PlanningSession(
            typed.graph(),
            SearchOptions.DEFAULTS.withBudgetShare(Double.POSITIVE_INFINITY),
            Coefficients.defaults(),
            1,
            Long.MAX_VALUE,
            evaluation);
    BitSet seeds = new BitSet();
    Shape shape = new Shape(typed, written, seeds);
    Sample sample = Sample.unit(shape.variables);
    return new Search(shape, estimator, costs, session, Prefix.UNIT, seeds, sample)
        .run(GREEDY_STARTS, 1)
        .path();
  }
}
