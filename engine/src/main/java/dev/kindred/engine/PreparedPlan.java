package dev.kindred.engine;

import dev.kindred.algebra.Arguments;
import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Query;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.engine.program.Program;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.search.Assumptions;
import dev.kindred.enumerator.search.PlanningSession;
import dev.kindred.store.graph.Graph;

/// A compiled plan, what it was planned for, and how much it has been used.
///
/// A plan that a tight budget cut short is planned again once the query has run often enough for a
/// larger budget to pay. So is one that was planned while the planner's own code was still cold.
final class PreparedPlan {
  /// How many times as many runs must pass before each further search.
  private static final int RUNS_BETWEEN_SEARCHES = 8;

  private static final int MAX_RUNS_PLANNED_FOR = 512;

  /// The store, the prices and the model that a plan is for.
  record Basis(Object database, Coefficients coefficients, KeptModel model) {}

  final Basis basis;
  final Program program;
  final double predictedNanos;
  final double rows;
  final boolean waitsOnOthers;

  /// The number of runs that the search's budget was for.
  final int runsPlannedFor;

  /// If writes keep outdating its plans, a further search waits for more runs.
  private final int runsBeforeSearch;

  private final boolean settled;

  private final Assumptions assumptions;

  /// The last version in which the assumptions were seen to hold.
  private volatile long checkedVersion;

  /// How long seeing that took. It is taken to be long until it has been done.
  private volatile double checkingNanos = Double.POSITIVE_INFINITY;

  /// Threads may lose each other's counts, which only delays the next search.
  private int runs;

  PreparedPlan(
      Query query,
      PhysicalPlan plan,
      PlanningSession session,
      Basis basis,
      int runsPlannedFor,
      boolean outdatedBefore) {
    this.assumptions = session.assumptionsOf(plan);
    this.checkedVersion = session.graph().version();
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
    this.waitsOnOthers =
        session.graph().isPartitioned() || fetches[0] || plan.pipeline().threads() > 1;
  }

  /// Whether it is right for a state of its store, and still a good plan there.
  boolean serves(Graph graph, Evaluation evaluation) {
    if (graph.version() == checkedVersion) {
      return true;
    }
    long start = System.nanoTime();
    boolean holds = assumptions.holdIn(graph, evaluation);
    if (holds) {
      // The least of the times so far, since a pause says nothing of the next check.
      checkingNanos = Math.min(checkingNanos, (double) (System.nanoTime() - start));
      checkedVersion = graph.version();
    }
    return holds;
  }

  /// About how long [#serves] would take for a version.
  double checkingNanos(long version) {
    return version == checkedVersion ? 0 : checkingNanos;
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
