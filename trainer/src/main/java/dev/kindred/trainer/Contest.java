package dev.kindred.trainer;

import dev.kindred.algebra.Query;
import dev.kindred.engine.Analysis;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.Guide;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.enumerator.search.VertexOrders;
import dev.kindred.learned.Model;
import dev.kindred.learned.Standing;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.SpaceEstimator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Plans and runs queries with several optimizers, through the whole engine.
final class Contest {
  /// A run shorter than this is repeated, and the better time counts.
  private static final long SHORT_NANOS = 20_000_000;

  private static final int ADVICE_TIMINGS = 3;
  private static final int WARM_UP_ADVICES = 20;

  /// @param model what the database has while it plans
  record Contender(String name, SearchOptions.Optimizer optimizer, Model model) {}

  /// @param runNanos the time limit, if the query was not solved
  /// @param rowsError the q-error of the pattern's rows in the plan, or NaN if they are not known
  /// @param guided whether a model chose the plan
  record Outcome(
      double planNanos, double runNanos, boolean solved, double rowsError, boolean guided) {}

  /// One query's outcomes, by contender, and what the first model does on its own.
  ///
  /// @param modelError with `walksError`, the q-errors of the model's rows and of the statistics'
  ///   random walks, or NaN
  record Round(
      int vertices,
      List<Outcome> outcomes,
      double adviceNanos,
      double modelError,
      double walksError) {}

  final List<Contender> contenders;
  final List<Round> rounds = new ArrayList<>();
  private final Database database;
  private final Snapshot snapshot;
  private final Duration timeout;

  /// @param contenders the statistics, the learned model, and any others
  Contest(Database database, Snapshot snapshot, List<Contender> contenders, Duration timeout) {
    this.database = database;
    this.snapshot = snapshot;
    this.contenders = contenders;
    this.timeout = timeout;
  }

  /// Plans a query in every way and notes nothing, so that the planners' code gets compiled.
  void warmUp(Query query) {
    contenders.forEach(contender -> analyze(query, contender, false));
    Problem.of(query, snapshot.graph())
        .flatMap(problem -> problem.space(timeout))
        .ifPresent(space -> adviceNanos(space, WARM_UP_ADVICES));
  }

  /// Adds a round, unless the query has no pattern for a model.
  void add(Query query) {
    Problem problem = Problem.of(query, snapshot.graph()).orElse(null);
    if (problem == null) {
      return;
    }
    Outcome[] outcomes = new Outcome[contenders.size()];
    for (int turn = 0; turn < outcomes.length; turn++) {
      // The first finds the caches cold, so each is first in turn.
      int place = (turn + rounds.size()) % outcomes.length;
      outcomes[place] = run(query, contenders.get(place));
    }
    int vertices = Standing.classOf(problem.pattern().size());
    CandidateSpace space = problem.space(timeout).orElse(null);
    if (space == null) {
      rounds.add(new Round(vertices, List.of(outcomes), Double.NaN, Double.NaN, Double.NaN));
      return;
    }
    Guide.Advice advice = contenders.get(1).model().advise(space, snapshot.graph());
    List<Integer> usual = VertexOrders.byStatistics(space);
    double rows =
        outcomes[0].solved() || outcomes[1].solved()
            ? Problem.count(
                    space,
                    outcomes[0].runNanos() < outcomes[1].runNanos() ? usual : advice.order(),
                    timeout.toNanos())
                .filter(timing -> timing.rows() < Long.MAX_VALUE)
                .map(timing -> (double) timing.rows())
                .orElse(Double.NaN)
            : Double.NaN;
    rounds.add(
        new Round(
            vertices,
            List.of(outcomes),
            adviceNanos(space, ADVICE_TIMINGS),
            qError(advice.rows(), rows),
            qError(new SpaceEstimator(space).rowsAlong(usual)[usual.size() - 1], rows)));
  }

  private double adviceNanos(CandidateSpace space, int timings) {
    long least = Long.MAX_VALUE;
    for (int timing = 0; timing < timings; timing++) {
      long start = System.nanoTime();
      Guide.Advice _ = contenders.get(1).model().advise(space, snapshot.graph());
      least = Math.min(least, System.nanoTime() - start);
    }
    return (double) least;
  }

  private Outcome run(Query query, Contender contender) {
    Analysis first = analyze(query, contender, true);
    if (first == null) {
      Analysis plan = analyze(query, contender, false);
      double limit = (double) timeout.toNanos();
      return new Outcome(
          plan == null ? limit : (double) plan.planNanos(),
          limit,
          false,
          Double.NaN,
          plan != null && isGuided(plan));
    }
    Analysis second =
        first.actualNanos() < SHORT_NANOS
            ? Objects.requireNonNullElse(analyze(query, contender, true), first)
            : first;
    return new Outcome(
        (double) Math.min(first.planNanos(), second.planNanos()),
        (double) Math.min(first.actualNanos(), second.actualNanos()),
        true,
        rowsError(first),
        isGuided(first));
  }

  /// Null if the query passes a limit, or has more rows than can be counted.
  private @Nullable Analysis analyze(Query query, Contender contender, boolean run) {
    database.planWith(contender.model());
    Statement statement =
        new Statement(query, database.options().search().withOptimizer(contender.optimizer()));
    try {
      return database.analyze(
          snapshot, statement, new QueryControl(timeout, QueryControl.defaultMemoryLimit()), run);
    } catch (DamagedStoreException e) {
      throw e;
    } catch (KindredException _) {
      return null;
    }
  }

  private static boolean isGuided(Analysis analysis) {
    return analysis.optimizer().equals("learned");
  }

  /// That of the last step before any aggregate.
  private static double rowsError(Analysis analysis) {
    double error = Double.NaN;
    for (Step step : analysis.plan().pipeline().steps()) {
      if (step.operation() instanceof Operation.Aggregate) {
        break;
      }
      Long rows = analysis.actualRows().get(step);
      error =
          rows == null || step.operation() instanceof Operation.Forget
              ? error
              : qError(step.rows(), (double) rows);
    }
    return error;
  }

  private static double qError(double estimated, double actual) {
    return Math.exp(Math.abs(Math.log(Math.max(1, estimated) / Math.max(1, actual))));
  }
}
