package dev.kindred.gremlin.strategy;

import static org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__.as;
import static org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__.has;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.sparql.testing.TestStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.PartitionStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.SubgraphStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.EdgeLabelVerificationStrategy;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// What the strategy takes and leaves, and how its plans run and stop.
@SuppressWarnings("unchecked") // TinkerPop takes arrays of traversals and of classes.
class StrategyTest {
  private static final int RING = 60;

  private final TestStore store = new TestStore();
  private final KindredGraph graph = KindredGraph.of(store.database());
  private final GraphTraversalSource g = graph.traversal();

  @AfterEach
  void close() {
    graph.close();
    store.close();
  }

  /// Each vertex leads to the twenty after it.
  private void ring() {
    List<Vertex> ring = new ArrayList<>();
    for (long id = 0; id < RING; id++) {
      ring.add(
          graph.addVertex(
              T.id, id, T.label, "stop", "code", "s" + id, "zone", id % 2 == 0 ? "even" : "odd"));
    }
    for (int edge = 0; edge < 20 * RING; edge++) {
      ring.get(edge % RING).addEdge("to", ring.get((edge % RING + 1 + edge / RING) % RING));
    }
    graph.tx().commit();
  }

  private static List<String> left(Traversal<?, ?> traversal) {
    traversal.asAdmin().applyStrategies();
    return traversal.asAdmin().getSteps().stream()
        .map(step -> step.getClass().getSimpleName().replace("Step", ""))
        .filter(name -> !name.equals("NoOpBarrier"))
        .toList();
  }

  private static long planThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("kindred-traversal"))
        .count();
  }

  /// Far more rows than could ever be listed.
  private GraphTraversal<?, ?> endless() {
    return g.V().repeat(__.out()).times(9).path();
  }

  @Test
  void aPlanEndsWhereItsRowsWouldNotDo() {
    assertThat(left(g.V().out().dedup().order().by("code").limit(3).values("code")))
        .containsExactly("Plan");
    assertThat(left(g.V().out().group().by("zone").by(__.out().count()))).containsExactly("Plan");
    assertThat(left(g.V().as("a").out().dedup().select("a")))
        .containsExactly("Plan", "DedupGlobal", "SelectOne");
    assertThat(left(g.V().order().by("code").out())).containsExactly("Plan", "Vertex");
    assertThat(left(g.V(1).out().union(__.in(), __.out()).fold()))
        .containsExactly("Plan", "Union", "Fold");
    assertThat(left(g.V(1).out().union(__.in(), __.out()).count())).containsExactly("Plan");
    assertThat(left(g.V().out().aggregate("seen").out()))
        .containsExactly("Plan", "Aggregate", "Vertex");
    assertThat(left(g.withSack(1).V().out())).doesNotContain("Plan");
    assertThat(left(g.withBulk(false).V().out())).doesNotContain("Plan");
  }

  @Test
  void aLimitOrClosingStopsThePlanAndItsThread() throws Exception {
    ring();
    assertThat(endless().unfold().limit(50_000).count().toList()).containsExactly(50_000L);
    assertThat(planThreads()).isZero();
    try (GraphTraversal<?, ?> open = endless()) {
      assertThat(open.next(3)).hasSize(3);
      assertThat(planThreads()).isOne();
    }
    assertThat(planThreads()).isZero();
  }

  @Test
  void theEndOfATransactionStopsItsPlansWithAnError() {
    ring();
    GraphTraversal<?, ?> open = endless();
    assertThat(open.hasNext()).isTrue();
    graph.tx().rollback();
    assertThat(planThreads()).isZero();
    assertThatThrownBy(open::toList).hasMessageContaining("transaction has ended");
  }

  @Test
  void anAbandonedTraversalLosesItsThread() throws InterruptedException {
    ring();
    assertThat(endless().hasNext()).isTrue();
    for (int tries = 0; tries < 200 && planThreads() > 0; tries++) {
      System.gc();
      Thread.sleep(20);
    }
    assertThat(planThreads()).isZero();
  }

  @Test
  void aPlanObeysTheLimitsOfItsTransaction() {
    ring();
    graph.current().setControl(new QueryControl(null, 1 << 20));
    assertThatThrownBy(
            () ->
                g.V()
                    .as("a")
                    .out()
                    .as("b")
                    .out()
                    .as("c")
                    .out()
                    .as("d")
                    .dedup("a", "b", "c", "d")
                    .count()
                    .next())
        .hasMessageContaining("memory limit");
    graph.current().setControl(new QueryControl(Duration.ofMillis(100), 1 << 30));
    assertThatThrownBy(() -> endless().iterate()).hasMessageContaining("time limit");
    assertThat(planThreads()).isLessThan(2);
  }

  @Test
  void longWalksAreCountedWithoutListingThem() {
    ring();
    g.V(0).addE("to").to(__.V(1)).addE("to").from(__.V(1)).to(__.V(0)).iterate();
    graph.tx().commit();
    graph.current().setControl(new QueryControl(Duration.ofSeconds(20), 1 << 30));
    GraphTraversalSource plain = g.withoutStrategies(KindredStrategy.class);
    for (GraphTraversal<Vertex, Vertex> step : List.of(__.out(), __.both())) {
      assertThat(g.V().repeat(step.asAdmin().clone()).times(8).count().next())
          .isEqualTo(plain.V().repeat(step.asAdmin().clone()).times(8).count().next());
    }
  }

  @Test
  void traversalsThatDifferInTheirConstantsShareAPlan() {
    ring();
    long before = store.database().plansMade();
    for (int id = 0; id < RING; id++) {
      String next = "s" + (id + 1) % RING;
      assertThat(
              g.V()
                  .has("stop", "code", "s" + id)
                  .out("to")
                  .has("code", P.between(next, next + " "))
                  .values("code")
                  .toList())
          .containsExactly(next);
    }
    assertThat(store.database().plansMade() - before).isBetween(1L, 3L);
  }

  @Test
  void anUpsertSeesItsOwnWritesAndNeedsNoPlan() {
    ring();
    long before = store.database().plansMade();
    for (Object key : List.of(7, 7L, 7.0, "s3", "new", "new")) {
      g.V()
          .has("stop", "code", key)
          .fold()
          .coalesce(__.unfold(), __.addV("stop").property("code", key))
          .iterate();
      g.mergeV(Map.of(T.label, "stop", "code", key)).iterate();
    }
    assertThat(store.database().plansMade()).isEqualTo(before);
    assertThat(g.V().hasLabel("stop").count().next()).isEqualTo(RING + 2);
    assertThat(g.addV("stop").property("code", "last").V().has("code", "last").count().next())
        .isOne();
    Starts starts =
        Starts.after((GraphStep<?, ?>) g.V().has("stop", "code", "new").asAdmin().getStartStep());
    assertThat(starts.find(graph)).toIterable().hasSize(1);
  }

  @Test
  void otherStrategiesKeepTheirMeaning() {
    ring();
    GraphTraversalSource even =
        g.withStrategies(SubgraphStrategy.build().vertices(has("zone", "even")).create());
    assertThat(even.V().out().out().count().next()).isEqualTo(RING / 2 * 10 * 10);
    GraphTraversalSource odd =
        g.withStrategies(
            PartitionStrategy.build().partitionKey("zone").readPartitions("odd").create());
    assertThat(odd.V().count().next()).isEqualTo(RING / 2);
    GraphTraversalSource strict =
        g.withStrategies(EdgeLabelVerificationStrategy.build().throwException().create());
    assertThatThrownBy(() -> strict.V().out().count().next())
        .hasMessageContaining("without any specified edge label");
  }

  @Test
  void aMatchNeedsNoPathFromItsStart() {
    ring();
    assertThat(g.V().match(as("a").out().as("b"), as("c").out().as("b")).count().next())
        .isEqualTo(RING * 20 * 20);
  }

  @Test
  void theEntriesOfAStoredMapHideLabels() {
    graph.addVertex("map", Map.of("a", 5));
    graph.tx().commit();
    assertThat(g.V().as("a").values("map").select("a").toList()).containsExactly(5);
  }

  @Test
  void loadedRdfReadsAsItDoesStepByStep() {
    store.update(
        """
        PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
        INSERT DATA {
          :a a :T, :U ; :n 1, "01"^^xsd:integer ; :name "x"@en, "x" ; :either :b, "text" ; :day "2020-01-02"^^xsd:date .
          :b a :T ; :n 2.5 ; :name "y"@de ; :either :c ; :day "2020-01-02" .
          :c :n 1 .
        }""");
    List<Function<GraphTraversalSource, Traversal<?, ?>>> traversals =
        List.of(
            each -> each.V().values("n").dedup(),
            each -> each.V().values("name").groupCount().unfold(),
            each -> each.V().values("day").dedup(),
            each -> each.V().values("either"),
            each -> each.V().both("either"),
            each -> each.V().has("n", 1),
            each -> each.V().has("name", "y"),
            each -> each.V().has("day", P.gt("2020")),
            each -> each.V().has("either", P.neq("other")),
            each -> each.V().hasLabel("T", "U"),
            each -> each.V().hasLabel(P.neq("U")).label());
    for (int state = 0; state < 2; state++) {
      for (var traversal : traversals) {
        assertThat(left(traversal.apply(g))).startsWith("Plan");
        assertThat(new ArrayList<Object>(traversal.apply(g).toList()))
            .as("%s", traversal.apply(g))
            .containsExactlyInAnyOrderElementsOf(
                traversal.apply(g.withoutStrategies(KindredStrategy.class)).toList())
            .isNotEmpty();
      }
      graph.tx().close();
      store.database().store().compact();
    }
  }
}
