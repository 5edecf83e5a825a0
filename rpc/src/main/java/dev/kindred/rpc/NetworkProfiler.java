package dev.kindred.rpc;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.program.Segment;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.enumerator.physical.Operation;
import dev.kindred.enumerator.physical.Slot;
import dev.kindred.enumerator.physical.Step;
import dev.kindred.functions.xpath.SparqlOrder;
import dev.kindred.profiler.PriceFit;
import dev.kindred.store.KindredException;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/// Times both ways of reaching another node's edges at growing payloads, on the cluster's own data,
/// and fits their prices.
final class NetworkProfiler {
  private static final List<Integer> PAYLOAD_ROWS = List.of(3, 32, 256, 1024, 8192, 32_768);
  private static final int FETCHED_ROWS = 1024;
  private static final int PREDICATES = 4;

  private final ClusterGraph graph;
  private final List<Probe> probes = new ArrayList<>();

  /// One payload, the work that the cost model sees in it, and its times.
  private record Probe(List<Work> work, Runnable run, List<Long> nanos) {
    Work network() {
      return work.getFirst();
    }

    double median() {
      return (double) nanos.stream().skip(nanos.size() / 2).sorted().toList().get(nanos.size() / 4);
    }
  }

  /// The new prices, and a table of what was measured.
  record Fit(Coefficients coefficients, String report) {}

  private NetworkProfiler(ClusterGraph graph) {
    this.graph = graph;
  }

  static Fit profile(ClusterGraph graph, Coefficients before, Duration time, QueryControl control) {
    NetworkProfiler profiler = new NetworkProfiler(graph);
    Arrays.stream(graph.predicates())
        .boxed()
        .sorted(
            Comparator.comparingLong(
                predicate ->
                    -graph.adjacency(predicate, Direction.FORWARD, GraphScope.UNION).edgeCount()))
        .limit(PREDICATES)
        .forEach(predicate -> profiler.addProbes(predicate, control));
    if (profiler.probes.isEmpty()) {
      throw new KindredException("Publish a store to the cluster before you profile it");
    }
    long end = System.nanoTime() + time.toNanos();
    do {
      for (Probe probe : profiler.probes) {
        control.checkCancelled();
        long start = System.nanoTime();
        probe.run().run();
        probe.nanos().add(System.nanoTime() - start);
      }
    } while (System.nanoTime() < end);
    return profiler.fit(before);
  }

  private void addProbes(long predicate, QueryControl control) {
    Adjacency edges = graph.adjacency(predicate, Direction.FORWARD, GraphScope.UNION);
    long[] sources = new long[PAYLOAD_ROWS.getLast()];
    int available = edges.sources(0, graph.dictionary().size(), sources, sources.length);
    Variable source = new Variable("source");
    Variable target = new Variable("target");
    Hop hop =
        new Hop(
            new Edge(source, Constant.TRUE, target, Scope.DEFAULT),
            new Slot(source, 0),
            new Slot(null, predicate),
            new Slot(target, 0),
            Direction.FORWARD,
            GraphScope.UNION);
    Function<Operation, Segment> only =
        operation ->
            new Segment(
                List.of(new Step(operation, 0, List.of())),
                source,
                List.of(source),
                List.of(operation instanceof Operation.Expand ? target : source),
                new Segment.Setting(new SparqlOrder(), control.now(), control.now()));
    Segment listing = only.apply(new Operation.Expand(hop, null));
    Segment counting = only.apply(new Operation.CountNeighbours(hop, null, false));
    for (int rows : PAYLOAD_ROWS.stream().filter(size -> size <= available).toList()) {
      RowBlock block =
          new RowBlock(
              new long[][] {
                IntStream.range(0, rows)
                    .mapToLong(row -> sources[(int) ((long) row * available / rows)])
                    .toArray()
              },
              null,
              rows,
              List.of());
      double neighbours =
          graph.migrate(graph, counting, block, control).stream()
              .mapToDouble(share -> (double) Objects.requireNonNull(share.outcome()).counts()[0])
              .sum();
      if (neighbours > 1 << 19) {
        break;
      }
      double round = Work.rounds(rows, 1, graph.nodeCount());
      Work count = new Work(Operator.COUNT, rows, 0, 0, rows, rows);
      if (rows <= FETCHED_ROWS) {
        add(
            () -> counting.run(graph, block, new QueryControl()),
            new Work(Operator.FETCH, round, 0, neighbours, rows, 0),
            count);
      }
      add(
          () -> graph.migrate(graph, counting, block, new QueryControl()),
          new Work(Operator.MIGRATE, round, 0, neighbours, rows, 3.0 * rows),
          count);
      add(
          () -> graph.migrate(graph, listing, block, new QueryControl()),
          new Work(Operator.MIGRATE, round, 0, neighbours, rows, rows + neighbours),
          new Work(Operator.EXPAND, rows, 0, neighbours, neighbours, neighbours));
    }
  }

  private void add(Runnable run, Work network, Work local) {
    probes.add(new Probe(List.of(network, local), run, new ArrayList<>()));
  }

  private Fit fit(Coefficients before) {
    double[][] prices =
        PriceFit.fit(
            probes.stream().map(probe -> PriceFit.amounts(probe.work())).toList(),
            probes.stream().mapToDouble(Probe::median).toArray());
    for (Operator operator : EnumSet.complementOf(EnumSet.of(Operator.FETCH, Operator.MIGRATE))) {
      Arrays.setAll(
          prices[operator.ordinal()], term -> before.price(operator, CostTerm.values()[term]));
    }
    Coefficients fitted = new Coefficients(prices, before.threadGain(), before.handOffNanos());
    StringBuilder report =
        new StringBuilder(
            "migrating        rows  neighbours        bytes  measured µs  predicted µs\n");
    for (Operator mode : List.of(Operator.FETCH, Operator.MIGRATE)) {
      for (int rows : PAYLOAD_ROWS) {
        List<Probe> alike =
            probes.stream()
                .filter(
                    probe ->
                        probe.network().operator() == mode && probe.network().matched() == rows)
                .toList();
        report.append(alike.isEmpty() ? "" : line(alike, fitted));
      }
    }
    return new Fit(fitted, report.toString());
  }

  /// The means of the probes that have one mode and one number of rows.
  private static String line(List<Probe> alike, Coefficients fitted) {
    ToDoubleFunction<ToDoubleFunction<Probe>> mean =
        figure -> alike.stream().mapToDouble(figure).sum() / alike.size();
    Work network = alike.getFirst().network();
    return String.format(
        Locale.ROOT,
        "%-10s %,10.0f %,11.0f %,12.0f %,12.0f %,13.0f%n",
        network.operator() == Operator.FETCH ? "data" : "execution",
        network.matched(),
        mean.applyAsDouble(probe -> probe.network().explored()),
        mean.applyAsDouble(probe -> probe.network().networkBytes()),
        mean.applyAsDouble(Probe::median) / 1e3,
        mean.applyAsDouble(probe -> fitted.nanos(probe.work())) / 1e3);
  }
}
