package dev.kindred.engine;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Query;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.engine.program.Program;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;

/// A compiled plan, what it was planned for, and how much it has been used.
///
/// A plan that a tight budget cut short is planned again once the query has run often enough for a
/// larger budget to pay. So is one that was planned while the planner's own code was still cold.
final class PreparedPlan {
  /// How many times as many runs must pass before each further search.
  private static final int RUNS_BETWEEN_SEARCHES = 8;

  private static final int MAX_RUNS_PLANNED_FOR = 512;

  /// What the facts and prices behind a plan are tied to.
  record Basis(Object database, long version, Coefficients coefficients) {}

  final Basis basis;
  final Program program;
  final double predictedNanos;
  final double rows;
  final boolean waitsOnOthers;

  /// The number of runs that the search's budget was for.
  final int runsPlannedFor;

  /// Under a stream of writes each plan is soon outdated, so a further search waits for more runs.
  private final int runsBeforeSearch;

  private final boolean settled;

  /// Threads may lose each other's counts, which only delays the next search.
  private int runs;

  PreparedPlan(
      Query query,
      PhysicalPlan plan,
      Basis basis,
      int runsPlannedFor,
      boolean outdatedBefore,
      boolean partitioned) {
    this.runsBeforeSearch =
        Math.max(runsPlannedFor * RUNS_BETWEEN_SEARCHES, outdatedBefore ? MAX_RUNS_PLANNED_FOR : 0);
    this.basis = basis;
    this.program = new Program(query, plan, null);
    this.predictedNanos = plan.nanos(basis.coefficients());
    this.rows = plan.rows();
    this.runsPlannedFor = runsPlannedFor;
    this.settled = plan.settled() || runsPlannedFor >= MAX_RUNS_PLANNED_FOR;
    boolean[] fetches = {false};
    Pipeline.visit(
        plan.pipeline().steps(),
        true,
        step ->
            fetches[0] |=
                step.operation() instanceof Operation.Fetch fetch
                    && !(fetch.external().source() instanceof Arguments));
    this.waitsOnOthers = partitioned || fetches[0] || plan.pipeline().threads() > 1;
  }

  void noteRun() {
    if (!settled) {
      runs++;
    }
  }

  boolean deservesMoreSearch() {
    return !settled && runs >= runsBeforeSearch;
  }

  int nextRunsPlannedFor() {
    return runsPlannedFor * RUNS_BETWEEN_SEARCHES;
  }
}
