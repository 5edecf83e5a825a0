package dev.kindred.gremlin.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.sparql.testing.TestStore;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/// Prints the time of LSQB's queries in Gremlin, in Cypher and on TinkerGraph, and checks that they
/// count the same. `-Dkindred.lsqb=FOLDER` names the output of `kindred generate social`.
@EnabledIfSystemProperty(named = "kindred.lsqb", matches = ".+")
class LsqbTimesTest {
  private static final long WARM_NANOS = Long.getLong("kindred.warm", 1500) * 1_000_000;
  private static final long PEER_SECONDS = Long.getLong("kindred.peerSeconds", 7);
  private static final int TIMED_RUNS = 15;

  @Test
  void allCountTheSame() throws Exception {
    Path folder = Path.of(System.getProperty("kindred.lsqb"));
    try (TestStore store = Lsqb.imported(folder.resolve("import-args"), folder);
        KindredGraph graph = KindredGraph.of(store.database())) {
      Cypher cypher = new Cypher(store.database());
      long[] counts = new long[Lsqb.QUERIES + 1];
      double[][] times = new double[counts.length][];
      // The first round only warms up the code that all the queries share.
      for (int round = 0; round < 2 * Lsqb.QUERIES; round++) {
        int number = 1 + round % Lsqb.QUERIES;
        CypherQuery same = cypher.prepare(Lsqb.cypher(number));
        LongSupplier inGremlin = () -> Lsqb.query(number, graph.traversal()).next();
        LongSupplier inCypher = () -> count(same);
        counts[number] = inCypher.getAsLong();
        times[number] = medians(List.of(inGremlin, inCypher), counts[number]);
      }
      timeNewConstants(graph.traversal());
      TinkerGraph peer = copy(graph);
      System.out.println(
          "| Query | Count | Gremlin, ms | Cypher, ms | Ratio | TinkerGraph, ms | Speed-up |");
      double logs = 0;
      for (int number = 1; number <= Lsqb.QUERIES; number++) {
        double[] own = times[number];
        OptionalDouble measured = timeOn(peer, number, counts[number]);
        double theirs = measured.orElse(PEER_SECONDS * 1e3);
        String over = measured.isPresent() ? "" : "over ";
        logs += Math.log(theirs / own[0]);
        System.out.printf(
            Locale.ROOT,
            "| q%d | %,d | %.2f | %.2f | %.2f | %s%,.0f | %s%,.0f |%n",
            number,
            counts[number],
            own[0],
            own[1],
            own[0] / own[1],
            over,
            theirs,
            over,
            theirs / own[0]);
      }
      System.out.printf(
          Locale.ROOT, "Geometric mean of the speed-ups: %.0f%n", Math.exp(logs / Lsqb.QUERIES));
    }
  }

  /// One short traversal, from another vertex each time.
  private static void timeNewConstants(GraphTraversalSource g) {
    List<Object> ids = g.V().hasLabel("Forum").values("id").toList();
    double[] runs = new double[(int) (WARM_NANOS / 100_000)];
    for (int run = 0; run < runs.length; run++) {
      Object id = ids.get(run % ids.size());
      runs[run] =
          millis(
              () ->
                  g.V()
                      .has("Forum", "id", id)
                      .out("HAS_MODERATOR")
                      .out("IS_LOCATED_IN")
                      .count()
                      .next(),
              1);
    }
    Arrays.sort(runs);
    System.out.printf(Locale.ROOT, "A lookup and two hops: %.3f ms%n", runs[runs.length / 2]);
  }

  private static long count(CypherQuery query) {
    long[] count = {-1};
    query.run(
        Map.of(),
        new QueryControl(),
        new Results() {
          @Override
          public void start(List<String> columns) {}

          @Override
          public void row(List<Object> values) {
            count[0] = (Long) values.getFirst();
          }

          @Override
          public void finish(Summary summary) {}
        });
    return count[0];
  }

  /// The median milliseconds of each of some queries, which take turns.
  private static double[] medians(List<LongSupplier> queries, long count) {
    for (long end = System.nanoTime() + WARM_NANOS; System.nanoTime() < end; ) {
      queries.forEach(query -> millis(query, count));
    }
    double[][] runs = new double[queries.size()][TIMED_RUNS];
    for (int run = 0; run < TIMED_RUNS; run++) {
      for (int place = 0; place < runs.length; place++) {
        runs[place][run] = millis(queries.get(place), count);
      }
    }
    return Arrays.stream(runs)
        .mapToDouble(each -> Arrays.stream(each).sorted().toArray()[TIMED_RUNS / 2])
        .toArray();
  }

  private static double millis(LongSupplier query, long count) {
    long start = System.nanoTime();
    long found = query.getAsLong();
    double millis = (System.nanoTime() - start) / 1e6;
    assertThat(found).isEqualTo(count);
    return millis;
  }

  /// The best of up to three runs, or nothing if none ends in time.
  private static OptionalDouble timeOn(TinkerGraph peer, int number, long count) throws Exception {
    List<Double> runs = new CopyOnWriteArrayList<>();
    try (ExecutorService thread = Executors.newSingleThreadExecutor()) {
      Future<?> all =
          thread.submit(
              () -> {
                for (int run = 0; run < 3; run++) {
                  runs.add(millis(() -> Lsqb.query(number, peer.traversal()).next(), count));
                }
              });
      try {
        all.get(PEER_SECONDS, TimeUnit.SECONDS);
      } catch (TimeoutException _) {
        all.cancel(true);
      }
    }
    return runs.stream().mapToDouble(Double::doubleValue).min();
  }

  /// The vertices and edges, without the properties, which no query reads.
  private static TinkerGraph copy(KindredGraph graph) {
    TinkerGraph peer = TinkerGraph.open();
    Map<Vertex, Vertex> copies = new HashMap<>();
    graph
        .vertices()
        .forEachRemaining(
            vertex ->
                copies.put(
                    vertex, peer.addVertex(vertex.label().replaceAll("Message::|::Message", ""))));
    graph
        .traversal()
        .E()
        .forEachRemaining(
            edge ->
                copies.get(edge.outVertex()).addEdge(edge.label(), copies.get(edge.inVertex())));
    return peer;
  }
}
