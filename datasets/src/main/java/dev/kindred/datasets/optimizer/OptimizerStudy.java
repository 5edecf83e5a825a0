package dev.kindred.datasets.optimizer;

import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Plans;
import dev.kindred.algebra.Query;
import dev.kindred.algebra.rules.Rewriter;
import dev.kindred.engine.Analysis;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.profiler.Errors;
import dev.kindred.profiler.Stopwatch;
import dev.kindred.store.Snapshot;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/// Measures the optimizer on one query at a time. All times are of the engine alone, with rows
/// discarded, and plans that are compared take turns so that they meet the same noise.
public final class OptimizerStudy {
  private static final int MAX_ORDERS = 2000;
  private static final int MIN_ORDERS_RUN = 20;
  private static final int FINALISTS = 4;
  private static final int ROUNDS = 5;
  private static final Duration WARM_UP_LIMIT = Duration.ofMillis(20);

  private final Database database;
  private final Duration timeout;
  private final long orderNanos;

  private record Planned(Statement statement, Analysis analysis) {}

  /// A study that leaves out queries slower than `timeout`, and spends about `orderTime` on running
  /// each query's other orders.
  public OptimizerStudy(Database database, Duration timeout, Duration orderTime) {
    this.database = database;
    this.timeout = timeout;
    this.orderNanos = orderTime.toNanos();
  }

  /// Plans and runs the queries in turn for a while, so that the JIT compiler has done its work.
  public void warmUp(Collection<Query> queries, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    while (System.nanoTime() < end && !queries.isEmpty()) {
      for (Query query : queries) {
        Statement statement = new Statement(query, database.options().search());
        for (int repeat = 0; repeat < 10 && System.nanoTime() < end; repeat++) {
          plan(statement);
        }
        if (System.nanoTime() < end) {
          // The code that starts a run is most of a short one, and needs thousands to be compiled.
          run(statement, WARM_UP_LIMIT)
              .ifPresent(
                  ran ->
                      Stopwatch.medianNanos(
                          runner(new Planned(statement, ran)), 1, 1e6, WARM_UP_LIMIT));
        }
      }
    }
  }

  /// Measures a query, unless it passes the timeout.
  public Optional<Finding> measure(String name, Query query) {
    SearchOptions options = database.options().search();
    Optional<Analysis> first = run(new Statement(query, options), timeout);
    if (first.isEmpty()) {
      return Optional.empty();
    }
    List<Planned> contenders = new ArrayList<>();
    List<Double> planning = new ArrayList<>();
    for (SearchOptions variant :
        List.of(
            options,
            options.withBudgetShare(Double.POSITIVE_INFINITY),
            options.withEstimation(SearchOptions.Estimation.PREDICATES))) {
      Statement statement = new Statement(query, variant);
      planning.add(Stopwatch.medianNanos(_ -> plan(statement), 3, 5e6, timeout));
      contenders.add(
          new Planned(
              statement, run(statement, timeout.multipliedBy(3)).orElseGet(() -> plan(statement))));
    }
    List<Planned> orders = orders(query, options.withWritten(true));
    Errors summedRows = new Errors();
    List<Planned> screened = new ArrayList<>();
    int ordersRun = screen(orders, first.get().actualNanos(), summedRows, screened);
    screened.stream().limit(FINALISTS).forEach(contenders::add);

    double[] times = race(contenders);
    IntFunction<Finding.Choice> choice =
        index -> choice(contenders.get(index).analysis(), planning.get(index), times[index]);
    double best = Arrays.stream(times, 3, times.length).min().orElse(Double.NaN);
    return Optional.of(
        new Finding(
            name,
            choice.apply(0),
            choice.apply(1),
            choice.apply(2),
            best,
            orders.size(),
            ordersRun,
            summedRows));
  }

  /// The different plans that the written orders give, those predicted to be fastest first.
  private List<Planned> orders(Query query, SearchOptions written) {
    List<Plan> spine = new ArrayList<>(List.of(Rewriter.rewrite(query, new QueryControl()).plan()));
    while (Plans.inputs(spine.getLast()).size() == 1) {
      spine.add(Plans.inputs(spine.getLast()).getFirst());
    }
    if (!(spine.removeLast() instanceof Plan.Pattern pattern)) {
      return List.of();
    }
    Map<String, Planned> distinct = new LinkedHashMap<>();
    for (List<Edge> order : Orders.of(pattern.edges(), MAX_ORDERS)) {
      Plan plan = pattern.part(order);
      for (Plan above : spine.reversed()) {
        plan = Plans.withFirstInput(above, plan);
      }
      Statement statement = new Statement(new Query(plan, query.columns(), query.order()), written);
      Analysis analysis = plan(statement);
      distinct.putIfAbsent(signature(analysis), new Planned(statement, analysis));
    }
    return distinct.values().stream()
        .sorted(Comparator.comparingDouble(each -> each.analysis().predictedNanos()))
        .toList();
  }

  private String signature(Analysis analysis) {
    return Explanation.of(analysis, database.coefficients(), Map.of()).steps().stream()
        .map(step -> step.operator() + step.pattern() + step.detail())
        .collect(Collectors.joining("\n"));
  }

  /// Runs orders until their time is spent, lists those that finish fastest first, and returns how
  /// many were run.
  private int screen(
      List<Planned> orders, long chosenNanos, Errors summedRows, List<Planned> finished) {
    long start = System.nanoTime();
    Duration limit = Duration.ofNanos(Math.max(3 * chosenNanos + 2_000_000, orderNanos / 4));
    IdentityHashMap<Planned, Double> times = new IdentityHashMap<>();
    int count = 0;
    for (; count < orders.size(); count++) {
      boolean late = System.nanoTime() - start > orderNanos;
      if (late && count >= MIN_ORDERS_RUN) {
        break;
      }
      Planned order = orders.get(count);
      Optional<Analysis> ran =
          run(order.statement(), late ? Duration.ofNanos(2 * chosenNanos + 2_000_000) : limit);
      if (ran.isPresent()) {
        Map<Step, Long> rows = matchingRows(ran.get());
        summedRows.add(
            rows.keySet().stream().mapToDouble(Step::rows).sum(),
            rows.values().stream().mapToDouble(Long::doubleValue).sum());
        double nanos = ran.get().actualNanos();
        times.put(order, nanos > 1e6 ? nanos : Stopwatch.medianNanos(runner(order), 3, 0, limit));
        finished.add(order);
      }
    }
    finished.sort(Comparator.comparingDouble(order -> times.getOrDefault(order, 0.0)));
    return count;
  }

  /// Each plan's median time over some rounds, in each of which all have a turn.
  private double[] race(List<Planned> plans) {
    List<Consumer<QueryControl>> runners = plans.stream().map(this::runner).toList();
    double[][] times = new double[plans.size()][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int index = 0; index < times.length; index++) {
        boolean hopeless = round > 0 && times[index][0] > Math.max(2e8, 5 * times[0][0]);
        times[index][round] =
            hopeless
                ? times[index][0]
                : Stopwatch.medianNanos(runners.get(index), 1, 4e6, timeout.multipliedBy(3));
      }
    }
    return Arrays.stream(times)
        .mapToDouble(each -> Arrays.stream(each).sorted().toArray()[ROUNDS / 2])
        .toArray();
  }

  private static Finding.Choice choice(Analysis analysis, double planning, double running) {
    Errors rows = new Errors();
    matchingRows(analysis).forEach((step, actual) -> rows.add(step.rows(), actual.doubleValue()));
    return new Finding.Choice(
        analysis.plan().provedEmpty(), rows, planning, analysis.predictedNanos(), running);
  }

  private static Map<Step, Long> matchingRows(Analysis analysis) {
    IdentityHashMap<Step, Long> rows = new IdentityHashMap<>();
    analysis.actualRows().forEach(rows::put);
    rows.keySet()
        .removeIf(
            step ->
                !(step.operation() instanceof Operation.Matching
                    || step.operation() instanceof Operation.HashJoin));
    return rows;
  }

  private Consumer<QueryControl> runner(Planned planned) {
    return database.runnerOf(planned.statement(), planned.analysis().plan());
  }

  private Analysis plan(Statement statement) {
    return analyze(statement, new QueryControl(), false);
  }

  private Optional<Analysis> run(Statement statement, Duration limit) {
    try {
      return Optional.of(
          analyze(statement, new QueryControl(limit, QueryControl.defaultMemoryLimit()), true));
    } catch (QueryStoppedException _) {
      return Optional.empty();
    }
  }

  private Analysis analyze(Statement statement, QueryControl control, boolean run) {
    try (Snapshot snapshot = database.snapshot()) {
      return database.analyze(snapshot, statement, control, run);
    }
  }
}
