package dev.kindred.server;

import static dev.kindred.server.GremlinDrivers.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Importer;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.LoadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.tinkerpop.gremlin.driver.Result;
import org.apache.tinkerpop.gremlin.process.traversal.Order;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.process.traversal.TextP;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.decoration.SubgraphStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.CountStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.verification.ReadOnlyStrategy;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.T;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.util.function.Lambda;
import org.apache.tinkerpop.gremlin.util.ser.GraphBinaryMessageSerializerV1;
import org.apache.tinkerpop.gremlin.util.ser.Serializers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/// TinkerPop's Java driver on air-routes, compared with what its CSV files say.
class GremlinDriverTest {
  private static final String AUSTIN = "3";

  private static TestStore store;
  private static Server server;
  private static GremlinDrivers driver;

  /// The first four fields of each vertex's line, which have no quotes: id, label, type and code.
  private static List<String[]> vertices;

  /// The id, start, end, label and distance of each route.
  private static List<String[]> routes;

  @BeforeAll
  static void serve() throws IOException {
    Path folder = SharedData.unpacked("cypher.tar.xz").resolve("air-routes");
    vertices = lines(folder.resolve("nodes.csv"));
    routes = lines(folder.resolve("edges.csv")).stream().filter(e -> e[3].equals("route")).toList();
    store = new TestStore();
    try (BulkLoad load =
        store.database().store().beginLoad(LoadOptions.defaults().withSync(false))) {
      new Importer(load.numbered(false), ImportOptions.DEFAULTS)
          .read(
              List.of(Source.parse("nodes.csv", folder)),
              List.of(Source.parse("edges.csv", folder)));
      load.commit();
    }
    server = new Server(store.sparql(), ServerOptions.onPort(0));
    driver = GremlinDrivers.open(server);
  }

  private static List<String[]> lines(Path file) throws IOException {
    return Files.readAllLines(file).stream().skip(1).map(line -> line.split(",", 5)).toList();
  }

  @AfterAll
  static void stop() {
    if (server != null) {
      driver.close();
      server.close();
      store.close();
    }
  }

  private static List<String[]> from(String id) {
    return routes.stream().filter(route -> route[1].equals(id)).toList();
  }

  @ParameterizedTest
  @EnumSource(
      value = Serializers.class,
      names = {"GRAPHBINARY_V1", "GRAPHSON_V3", "GRAPHSON_V2"})
  @SuppressWarnings("unchecked") // withoutStrategies() takes generic varargs.
  void bytecodeReads(Serializers format) {
    try (GremlinDrivers own =
        GremlinDrivers.open(server, settings -> settings.serializer(format))) {
      GraphTraversalSource g = own.g();
      Vertex austin = g.V().has("airport", "code", "AUS").next();
      assertThat(austin.id()).hasToString(AUSTIN);
      assertThat(austin.<String>value("city")).isEqualTo("Austin");
      assertThat(g.with("materializeProperties", "tokens").V(austin).next().keys()).isEmpty();
      assertThat(g.V().hasLabel("airport").values("code").toList())
          .hasSameSizeAs(vertices.stream().filter(v -> v[1].equals("airport")).toList())
          .contains("AUS", "WLG");
      // These come as fewer traversers, each with a bulk.
      assertThat(
              g.V(austin).out("route").out("route").barrier().id().toList().stream()
                  .map(String::valueOf)
                  .sorted()
                  .toList())
          .isEqualTo(
              from(AUSTIN).stream()
                  .flatMap(r -> from(r[2]).stream())
                  .map(r -> r[2])
                  .sorted()
                  .toList());
      List<Integer> miles = from(AUSTIN).stream().map(r -> Integer.valueOf(r[4])).sorted().toList();
      assertThat(
              g.V(austin.id())
                  .outE("route")
                  .has("dist", P.inside(miles.get(3), 1500).or(P.within(miles.getLast(), -1)))
                  .count()
                  .next())
          .isEqualTo(miles.stream().filter(each -> each > miles.get(3) && each < 1500).count() + 1);
      Edge longest = g.V(austin).outE("route").order().by("dist", Order.desc).next();
      assertThat(longest.<Number>value("dist").intValue()).isEqualTo(miles.getLast());
      assertThat(g.E(longest.id()).outV().next()).isEqualTo(austin);
      assertThat(g.V(austin).out("route").hasId(longest.inVertex().id()).path().next().objects())
          .containsExactly(austin, longest.inVertex());
      assertThat(
              g.withStrategies(
                      SubgraphStrategy.build()
                          .vertices(__.has("code", TextP.startingWith("AU")))
                          .create())
                  .withoutStrategies(CountStrategy.class)
                  .V()
                  .count()
                  .next())
          .isEqualTo(vertices.stream().filter(v -> v[3].startsWith("AU")).count());
      assertThat(g.V().has("code", "no such code").toList()).isEmpty();
    }
  }

  @Test
  void textTakesBindingsAndManyRequestsShareAConnection() throws Exception {
    var client = driver.cluster().connect();
    List<CompletableFuture<List<Result>>> answers = new ArrayList<>();
    for (int id = 1; id <= 40; id++) {
      answers.add(client.submit("g.V(start).out('route').id()", Map.of("start", id)).all());
    }
    for (int id = 1; id <= 40; id++) {
      assertThat(answers.get(id - 1).get(30, TimeUnit.SECONDS).stream().map(Result::getString))
          .containsExactlyInAnyOrderElementsOf(from("" + id).stream().map(r -> r[2]).toList());
    }
    assertThat(client.submit("''").one().getString()).isEmpty();
    assertFails(() -> client.alias("other").submit("g.V()").all().get(), 499, "'other'");
    assertFails(() -> client.submit("System.exit(0)").all().get(), 597, "");
  }

  @Test
  void theConsoleGetsStrings() throws Exception {
    GraphBinaryMessageSerializerV1 strings = new GraphBinaryMessageSerializerV1();
    strings.configure(Map.of("serializeResultToString", true), null);
    try (GremlinDrivers own = GremlinDrivers.open(server, all -> all.serializer(strings))) {
      assertThat(own.cluster().connect().submit("g.V(3)").one().getObject()).isEqualTo("v[3]");
    }
  }

  @Test
  void writesCommitOrLeaveNothing() {
    GraphTraversalSource g = driver.g();
    // This is long enough to be compressed, and to be read on a worker.
    String story = "A field with one windsock. ".repeat(4000);
    Vertex field = g.addV("field").property("code", "ZZZ").property("story", story).next();
    Edge hop = g.V(field).addE("hop").to(__.V(3)).property("dist", 12).next();
    assertThat(g.E(hop.id()).inV().values("code").next()).isEqualTo("AUS");
    assertThat(g.V(field.id()).values("story").next()).isEqualTo(story);
    assertThat(g.mergeV(Map.of(T.label, "field", "code", "ZZZ")).next()).isEqualTo(field);

    assertFails(() -> g.V(field).property("code", "YYY").fail("enough").iterate(), 595, "enough");
    assertFails(
        () -> g.withStrategies(ReadOnlyStrategy.instance()).V(field).drop().iterate(), 597, "");
    assertThat(g.V(field).values("code").next()).isEqualTo("ZZZ");
    g.V(field).drop().iterate();
    assertThat(g.V(3).in("hop").toList()).isEmpty();
  }

  @Test
  void aTransactionIsSeenOnlyOnceItHasCommitted() {
    GraphTraversalSource g = driver.g();
    for (boolean commits : List.of(false, true)) {
      Transaction transaction = g.tx();
      GraphTraversalSource inside = transaction.begin();
      Vertex pad = inside.addV("pad").next();
      inside.V(pad).addE("lift").to(__.V(3)).iterate();
      assertThat(inside.V(3).in("lift").toList()).containsExactly(pad);
      assertThat(g.V().hasLabel("pad").toList()).isEmpty();
      if (commits) {
        transaction.commit();
      } else {
        transaction.rollback();
      }
      assertThat(g.V(3).in("lift").toList()).hasSize(commits ? 1 : 0);
    }
    g.V().hasLabel("pad").drop().iterate();
  }

  @Test
  void refusalsAndLimitsHaveTheirCodes() {
    GraphTraversalSource g = driver.g();
    assertFails(() -> g.V().map(Lambda.function("it.get()")).toList(), 597, "ambda");
    assertFails(() -> g.io("graph.xml").write().iterate(), 597, "io()");
    assertFails(
        () -> g.with("evaluationTimeout", 50L).V().repeat(__.out().simplePath()).count().next(),
        598,
        "0.05 s");
    assertThat(g.inject(1).next()).isEqualTo(1);
  }
}
