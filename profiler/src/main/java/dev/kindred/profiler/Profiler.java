package dev.kindred.profiler;

import dev.kindred.costmodel.Caches;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.Analysis;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Statement;
import dev.kindred.enumerator.physical.PhysicalPlan;
import dev.kindred.enumerator.physical.Pipeline;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// Fits the cost coefficients to this machine and one store.
///
/// It times whole plans, so the operators run as they do in queries, with no clock between them.
/// Only plans whose row estimates prove right are used: the others would blame a price for an
/// estimate's error. It measures the caches first, since the plans' work depends on them. Then it
/// times plans in a hot loop, on one thread and on all, and at last runs new plans once each.
public final class Profiler {
  private static final int MAX_PLANS = 400;
  private static final double MAX_PLAN_NANOS = 12e6;
  private static final int MAX_FIRST_RUNS = 1000;
  private static final int FEWEST_FIRST_RUNS = 20;
  private static final double MAX_FIRST_RUN_NANOS = 3e6;
  private static final Duration FIRST_RUN_TIMEOUT = Duration.ofMillis(30);

  /// Long enough for idle threads to sleep, as they do between a server's requests.
  private static final long PAUSE_NANOS = 200_000;

  private static final double MAX_ROW_ERROR = 1.5;
  private static final Duration TIMEOUT = Duration.ofMillis(300);

  private final Database database;
  private final long allowedNanos;
  private final List<Trial> trials = new ArrayList<>();
  private final CacheProbe probe = new CacheProbe();
  private final Caches caches = probe.measure();
  private final long startNanos = System.nanoTime();

  private static final class Trial {
    final Statement statement;
    final PhysicalPlan plan;
    final Consumer<QueryControl> runner;
    double nanos = Double.POSITIVE_INFINITY;

    Trial(Statement statement, PhysicalPlan plan, Consumer<QueryControl> runner) {
      this.statement = statement;
      this.plan = plan;
      this.runner = runner;
    }
  }

  private Profiler(Database database, Duration allowed) {
    this.database = database;
    this.allowedNanos = allowed.toNanos();
  }

  /// Measures for about as long as allowed. It neither uses nor saves the result.
  public static Profile profile(Database database, Duration allowed) {
    Profiler profiler = new Profiler(database, allowed);
    database.preload(() -> !profiler.isPast(0.2));
    try (Snapshot snapshot = database.snapshot()) {
      profiler.draw(snapshot);
    }
    if (profiler.trials.isEmpty()) {
      throw new KindredException("The store's default graph has no triples to profile on");
    }
    profiler.time();
    return profiler.fit();
  }

  private void draw(Snapshot snapshot) {
    Probes probes = new Probes(snapshot.graph(), 1);
    SearchOptions chosen = SearchOptions.DEFAULTS.withMaxThreads(1).withBudgetShare(0.5);
    // Good plans seldom intersect or hash, so some are chosen as if that were nearly free.
    Coefficients usual = Coefficients.defaults().with(caches);
    Coefficients tempting =
        usual.scaled(0.01, Operator.INTERSECT, Operator.HASH_BUILD, Operator.HASH_PROBE);
    for (int attempt = 0; attempt < 8 * MAX_PLANS && trials.size() < MAX_PLANS; attempt++) {
      if (isPast(0.4) && !trials.isEmpty()) {
        break;
      }
      // Plans in the written order show the operators in places that a good plan avoids.
      SearchOptions options = chosen.withWritten(attempt % 3 == 0);
      Coefficients prices = attempt % 3 == 1 ? tempting : usual;
      probes.next().ifPresent(query -> consider(snapshot, new Statement(query, options), prices));
    }
  }

  private void consider(Snapshot snapshot, Statement statement, Coefficients prices) {
    try {
      if (database
              .analyze(snapshot, statement, prices, limits(), false)
              .plan()
              .nanos(Coefficients.defaults())
          > MAX_PLAN_NANOS) {
        return;
      }
      Analysis analysis = database.analyze(snapshot, statement, prices, limits(), true);
      if (isAccurate(analysis)) {
        trials.add(
            new Trial(statement, analysis.plan(), database.runnerOf(statement, analysis.plan())));
      }
    } catch (QueryStoppedException _) {
      // A pattern that is far larger than it seemed teaches nothing about prices.
    }
  }

  private static boolean isAccurate(Analysis analysis) {
    return analysis.actualRows().entrySet().stream()
        .allMatch(
            each ->
                Errors.between(each.getKey().rows() + 10, each.getValue() + 10.0) < MAX_ROW_ERROR);
  }

  /// Times every plan in each of several rounds. The quickest round counts, which leaves out those
  /// before the JIT compiler had finished.
  private void time() {
    for (int turn = 0; turn < trials.size() || !isPast(0.7); turn++) {
      Trial trial = trials.get(turn % trials.size());
      trial.nanos = Math.min(trial.nanos, Stopwatch.medianNanos(trial.runner, 2, 3e5, TIMEOUT));
    }
    trials.removeIf(trial -> Double.isInfinite(trial.nanos));
  }

  private Profile fit() {
    Coefficients defaults = Coefficients.defaults();
    Errors before = new Errors();
    Errors after = new Errors();
    for (int half = 0; half < 2; half++) {
      int seen = half;
      Coefficients trial = new Coefficients(prices(index -> index % 2 == seen), 0, 0);
      for (int index = 1 - seen; index < trials.size(); index += 2) {
        before.add(trials.get(index).plan.nanos(defaults), trials.get(index).nanos);
        after.add(trials.get(index).plan.nanos(trial), trials.get(index).nanos);
      }
    }

    Coefficients warm = withThreads(prices(_ -> true)).with(caches);
    FirstRuns runs = runOnce(warm);
    return new Profile(warm.with(runs.fit()), trials.size(), before, after, runs.heldOutErrors());
  }

  /// Plans and runs new patterns as a server would, once each. Those with wrong estimates count
  /// too, as they do for a user: these prices choose no plan, and should only be right as often as
  /// possible.
  private FirstRuns runOnce(Coefficients warm) {
    FirstRuns runs = new FirstRuns();
    // Its share of the time does not shrink if the steps before it were late.
    long end = System.nanoTime() + allowedNanos / 5;
    try (Snapshot snapshot = database.snapshot()) {
      Probes probes = new Probes(snapshot.graph(), 2);
      for (int attempt = 0;
          attempt < MAX_FIRST_RUNS && (attempt < FEWEST_FIRST_RUNS || System.nanoTime() - end < 0);
          attempt++) {
        probes
            .nextPattern()
            .flatMap(query -> runOnce(snapshot, new Statement(query, SearchOptions.DEFAULTS), warm))
            .ifPresent(
                ran ->
                    runs.add(
                        ran.plan().firstRunAmounts(warm),
                        ran.predictedNanos(),
                        (double) ran.actualNanos()));
      }
    }
    return runs;
  }

  private Optional<Analysis> runOnce(Snapshot snapshot, Statement statement, Coefficients warm) {
    try {
      if (database.analyze(snapshot, statement, warm, limits(), false).predictedNanos()
          > MAX_FIRST_RUN_NANOS) {
        return Optional.empty();
      }
      // Between two runs a server replies, waits and parses, which empties a core's own caches.
      probe.sweep((int) (8 * caches.nearLines()));
      LockSupport.parkNanos(PAUSE_NANOS);
      QueryControl control = new QueryControl(FIRST_RUN_TIMEOUT, QueryControl.defaultMemoryLimit());
      return Optional.of(database.analyze(snapshot, statement, warm, control, true));
    } catch (QueryStoppedException _) {
      return Optional.empty();
    }
  }

  private double[][] prices(IntPredicate used) {
    List<Trial> chosen =
        IntStream.range(0, trials.size()).filter(used).mapToObj(trials::get).toList();
    return PriceFit.fit(
        chosen.stream().map(trial -> PriceFit.amounts(trial.plan)).toList(),
        chosen.stream().mapToDouble(trial -> trial.nanos).toArray());
  }

  /// Runs plans on all threads too. Short ones show the hand-off, and long ones the gain.
  private Coefficients withThreads(double[][] prices) {
    int threads = database.options().threads();
    Coefficients eager = new Coefficients(prices, 1, 0);
    List<double[]> pairs = new ArrayList<>();
    for (Trial trial : trials) {
      Pipeline split = Pipeline.of(trial.plan.pipeline().steps(), eager, threads);
      if (trial.nanos > 1e5
          && split.threads() > 1
          && split.nanos(eager) < 1.1 * trial.plan.nanos(eager) / threads
          && !isPast(0.78)) {
        Consumer<QueryControl> runner =
            database.runnerOf(trial.statement, trial.plan.withPipeline(split));
        pairs.add(new double[] {trial.nanos, Stopwatch.medianNanos(runner, 5, 2e6, TIMEOUT)});
      }
    }
    Coefficients defaults = Coefficients.defaults();
    Coefficients best = new Coefficients(prices, defaults.threadGain(), defaults.handOffNanos());
    for (int gain = 6; gain <= 20 && pairs.size() >= 8; gain++) {
      for (double handOff = 10_000; handOff < 1e6; handOff *= 1.25) {
        Coefficients candidate = new Coefficients(prices, gain / 20.0, handOff);
        best = misfit(candidate, threads, pairs) < misfit(best, threads, pairs) ? candidate : best;
      }
    }
    return best;
  }

  private static double misfit(Coefficients coefficients, int threads, List<double[]> pairs) {
    return pairs.stream()
            .mapToDouble(
                pair ->
                    Math.min(
                        1, Math.abs(Math.log(coefficients.nanosOn(threads, pair[0]) / pair[1]))))
            .sum()
        // The JIT compiler or another process may have had the other cores for the moment.
        + Math.abs(coefficients.threadGain() - Coefficients.defaults().threadGain())
            * (2 + pairs.size() / 8.0);
  }

  private boolean isPast(double share) {
    return System.nanoTime() - startNanos > share * allowedNanos;
  }

  private static QueryControl limits() {
    return new QueryControl(TIMEOUT, QueryControl.defaultMemoryLimit());
  }
}
