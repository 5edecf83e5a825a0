package dev.kindred.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.engine.EngineOptions;
import dev.kindred.rpc.ClusterClient;
import dev.kindred.rpc.ClusterNode;
import dev.kindred.rpc.ClusterWriter;
import dev.kindred.rpc.NodeOptions;
import dev.kindred.rpc.Publisher;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.TestStore;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.tinkerpop.gremlin.driver.Result;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.util.ser.Serializers;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/// Real clients at the one node of a cluster. Its writer is one machine with the same data, and so
/// gives the answers that the node's must equal.
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NodeClientsTest {
  private static final String SECRET = "secret";
  private static final String[] AS_JSON = {
    "Content-Type", "application/json", "Authorization", "Bearer " + SECRET
  };
  private static final String DOWN = "writer (kindred serve --publish-to) is down";

  private static TestStore store;
  private static ClusterNode member;
  private static ClusterWriter shipping;
  private static Server node;
  private static Server writer;
  private static Client client;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    member =
        new ClusterNode(
            new NodeOptions(folder, "127.0.0.1", port, 0, 0, List.of("127.0.0.1:" + port), SECRET),
            EngineOptions.defaults(),
            _ -> {});
    node = new Server(new Sparql(member.database(), SparqlOptions.DEFAULTS), options(true), member);
    client = new Client(node);
    assertThat(update("CLEAR ALL").statusCode()).as("before it has had a writer").isEqualTo(403);

    store =
        TestStore.of(
            """
            :Student <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Human .
            :ada a :Student ; :name "Ada Lovelace" ; :knows :bo .
            :bo a :Human ; :name "Bo" .
            :g { :ada :age 36 }
            """);
    // Few partitions are quicker to publish, and the writer keeps to the number that it finds.
    try (var snapshot = store.database().snapshot();
        var target = new ClusterClient(node.url(), SECRET)) {
      Publisher.publish(snapshot.graph(), 4, 0, target, _ -> {});
    }
    assertThat(update("CLEAR ALL").body()).contains("--publish-to");
    shipping = new ClusterWriter(store.database().store(), node.url(), SECRET, _ -> {});
    writer = new Server(store.sparql(), options(false), shipping);
    Client.await(() -> member.writer().isPresent());
    try (Driver driver = bolt("bolt", node)) {
      List.of(
              "CREATE CONSTRAINT codes FOR (c:City) REQUIRE c.code IS UNIQUE",
              "CREATE FULLTEXT INDEX names FOR (c:City) ON EACH [c.name]",
              "CREATE (:City {code: 1, name: 'Oslo'})-[:ROAD {km: 460}]->(:City {code: 2, name: 'Bergen'})")
          .forEach(text -> driver.executableQuery(text).execute());
    }
  }

  @AfterAll
  static void stop() {
    writer.close();
    shipping.close();
    store.close();
    node.close();
    member.database().close();
  }

  private static ServerOptions options(boolean readOnly) {
    return ServerOptions.onPort(0)
        .with(new ServerOptions.Access(readOnly, SECRET, false, List.of(), List.of()));
  }

  private static Driver bolt(String scheme, Server server) {
    return Drivers.open(scheme, server, AuthTokens.basic("any", SECRET));
  }

  private static HttpResponse<String> update(String text) throws Exception {
    return client.send(
        "POST",
        "/update",
        "update=" + Client.encode(text),
        "Content-Type",
        "application/x-www-form-urlencoded",
        "Authorization",
        "Bearer " + SECRET);
  }

  private static String query(String text) {
    return "/sparql?format=csv&query=" + Client.encode(text);
  }

  private static JsonObject cypher(String path, String text) throws Exception {
    String body = "{\"statement\": \"" + text + "\"}";
    return JsonParser.parseString(
            client.send("POST", "/db/neo4j/query/v2" + path, body, AS_JSON).body())
        .getAsJsonObject();
  }

  private static String values(JsonObject reply) {
    assertThat(reply.has("data")).as(reply.toString()).isTrue();
    return reply.getAsJsonObject("data").get("values").toString();
  }

  @Test
  @Order(1)
  void readsOverHttpAreThoseOfOneMachine() throws Exception {
    for (String path :
        List.of(
            "/schema",
            "/vertex?id=urn:x:ada",
            "/store?graph=urn:x:g",
            query("SELECT ?who { ?who a :Human } ORDER BY ?who") + "&infer=rdfs",
            query("DESCRIBE :bo").replace("csv", "turtle"))) {
      HttpResponse<String> expected = new Client(writer).get(path);
      assertThat(expected.statusCode()).as(expected.body()).isEqualTo(200);
      assertThat(client.get(path).body()).as(path).isEqualTo(expected.body());
    }
    assertThat(client.get("/store").body().lines())
        .containsExactlyInAnyOrderElementsOf(
            new Client(writer).get("/store").body().lines().toList());
    assertThat(client.get("/find?words=love").body()).contains("Ada Lovelace");
    assertThat(client.get("/find?words=berg").body()).contains("Bergen");
    assertThat(client.get("/sparql").body()).contains("SPARQL11Update");
    assertThat(
            client.get("/explain?query=" + Client.encode("SELECT * { ?a :knows ?b }")).statusCode())
        .isEqualTo(200);
  }

  @Test
  @Order(1)
  void readsOverBoltAreThoseOfOneMachine() {
    try (Driver atNode = bolt("neo4j", node);
        Driver alone = bolt("bolt", writer)) {
      for (String text :
          List.of(
              "MATCH path = (:City)-[:ROAD*]->(b) RETURN path, properties(b), relationships(path)[0].km",
              "MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id",
              "SHOW CONSTRAINTS",
              "SHOW INDEXES",
              "SHOW DATABASES YIELD name, currentStatus",
              "SHOW PROCEDURES YIELD name",
              "CALL db.labels()",
              "CALL db.relationshipTypes()",
              "CALL db.propertyKeys()",
              "CALL db.schema.nodeTypeProperties()",
              "CALL db.schema.relTypeProperties()",
              "CALL db.schema.visualization() YIELD nodes, relationships RETURN size(nodes), size(relationships)",
              "CALL dbms.components()")) {
        assertThat(rows(atNode, text)).as(text).isNotEmpty().isEqualTo(rows(alone, text));
      }
      assertThat(
              atNode
                  .executableQuery("PROFILE MATCH (c:City) RETURN c")
                  .execute()
                  .summary()
                  .queryProfile())
          .isPresent();
    }
  }

  private static List<Map<String, Object>> rows(Driver driver, String text) {
    return driver.executableQuery(text).execute().records().stream().map(Record::asMap).toList();
  }

  @Test
  @Order(1)
  void readsInGremlinAreThoseOfOneMachine() throws Exception {
    try (GremlinDrivers atNode = GremlinDrivers.open(node);
        GremlinDrivers alone = GremlinDrivers.open(writer)) {
      var near = atNode.cluster().connect();
      var far = alone.cluster().connect();
      for (String text :
          List.of(
              "g.V().order().by(id).elementMap()",
              "g.E().order().by(label).elementMap()",
              "g.V().has('City', 'code', 1).repeat(out()).emit().path().by('name')",
              "g.V().groupCount().by(label)")) {
        assertThat(near.submit(text).all().get().stream().map(Result::getObject))
            .as(text)
            .isNotEmpty()
            .isEqualTo(far.submit(text).all().get().stream().map(Result::getObject).toList());
      }
    }
  }

  @Test
  void textSearchIsRefusedByName() throws Exception {
    HttpResponse<String> reply =
        client.get(query("SELECT * { ?s <http://jena.apache.org/text#query> 'oslo' }"));
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("text:query is not supported on a cluster");
    assertThat(cypher("", "CALL db.index.fulltext.queryNodes('names', 'oslo')").toString())
        .contains("Text search is not supported on a cluster");
  }

  @Test
  void aClientOfHttpReadsItsOwnWrites() throws Exception {
    for (int round = 0; round < 20; round++) {
      assertThat(
              update("DELETE WHERE { :n :is ?n }; INSERT DATA { :n :is " + round + " }")
                  .statusCode())
          .isEqualTo(204);
      assertThat(client.get(query("SELECT ?n { :n :is ?n }")).body())
          .isEqualTo("n\r\n" + round + "\r\n");
    }
    String[] asTurtle = {"Content-Type", "text/turtle", "Authorization", "Bearer " + SECRET};
    assertThat(client.send("PUT", "/store/own", "<a> <urn:p> 7 .", asTurtle).statusCode())
        .isEqualTo(201);
    assertThat(client.get("/store/own").body()).contains(node.url() + "/store/a");

    String count = "MATCH (n:Http) RETURN count(n)";
    String clock = "RETURN datetime.transaction()";
    JsonObject begun = cypher("/tx", clock);
    String open = "/tx/" + begun.getAsJsonObject("transaction").get("id").getAsString();
    assertThat(values(cypher(open, "CREATE (:Http) " + clock))).isEqualTo(values(begun));
    assertThat(values(cypher(open, count))).isEqualTo("[[1]]");
    assertThat(values(cypher("", count))).isEqualTo("[[0]]");
    assertThat(cypher(open + "/commit", "").get("bookmarks").getAsString())
        .startsWith("kindred:writer:");
    assertThat(values(cypher("", count))).isEqualTo("[[1]]");
    assertThat(cypher(open, count).toString()).contains("was not found");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bolt", "neo4j"})
  void aClientOfBoltReadsItsOwnWrites(String scheme) {
    String count = "MATCH (n:" + scheme + ") RETURN count(n)";
    String create = "CREATE (n:" + scheme + " {value: $value}) RETURN n.value";
    try (Driver driver = bolt(scheme, node);
        Session session = driver.session()) {
      for (Object value :
          List.of("é".repeat(50_000), ZonedDateTime.parse("2020-01-02T03:04+01:00[Europe/Oslo]"))) {
        var result = session.run(create, Map.of("value", value));
        assertThat(result.single().get(0).asObject()).isEqualTo(value);
        assertThat(result.consume().counters().nodesCreated()).isEqualTo(1);
      }
      assertThat(session.run(count).single().get(0).asInt()).isEqualTo(2);
      assertThat(session.lastBookmarks())
          .singleElement()
          .extracting(each -> each.value())
          .isEqualTo("kindred:" + member.report().version());

      try (Transaction transaction = session.beginTransaction()) {
        String clock = "RETURN datetime.transaction()";
        Object began = transaction.run(clock).single().get(0).asObject();
        var early = transaction.run("UNWIND range(1, 3000) AS i RETURN i");
        var many = transaction.run("UNWIND range(1, 2500) AS i CREATE (:" + scheme + ") RETURN i");
        assertThat(transaction.run(count).single().get(0).asInt()).isEqualTo(2502);
        assertThat(transaction.run(clock).single().get(0).asObject()).isEqualTo(began);
        assertThat(many.list()).hasSize(2500);
        assertThat(early.list()).hasSize(3000);
        assertThat(Drivers.one(driver, count)).isEqualTo(2L);
        transaction.rollback();
      }
      session.executeWriteWithoutResult(work -> work.run(create, Map.of("value", 1)).consume());
      assertThat(session.run(count).single().get(0).asInt()).isEqualTo(3);
      Drivers.assertFails(
          () -> Drivers.one(driver, "CREATE (:City {code: 1})"),
          "ClientError.Schema.ConstraintValidationFailed",
          "code");
      assertThatThrownBy(
              () -> session.executeRead(work -> work.run(create, Map.of("value", 1)).consume()))
          .hasMessageContaining("read");
    }
  }

  @Test
  void aBrowserWritesInAnOldVersionOfBolt() throws Exception {
    AtomicReference<String> heard = new AtomicReference<>("");
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          @Override
          public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
            heard.accumulateAndGet(ISO_8859_1.decode(bytes).toString(), String::concat);
            socket.request(1);
            return null;
          }
        };
    // Version 4.4, then HELLO, RUN and PULL. Its nodes are structures of three fields, not four.
    String requests =
        "6060b01700000404"
            + "00".repeat(12)
            + chunk("b101a2" + text("scheme") + text("basic") + text("credentials") + text(SECRET))
            + chunk("b310" + text("CREATE (n:Browser) RETURN n") + "a0a0")
            + chunk("b13fa1" + text("n") + "ff");
    try (HttpClient http = HttpClient.newHttpClient()) {
      WebSocket socket =
          http.newWebSocketBuilder()
              .buildAsync(URI.create(node.url().replace("http", "ws") + "/"), listener)
              .get();
      socket.sendBinary(ByteBuffer.wrap(HexFormat.of().parseHex(requests)), true).get();
      Client.await(() -> heard.get().contains("bookmark") || heard.get().contains("Neo."));
      socket.abort();
    }
    assertThat(heard.get()).contains("\u00b3N", "Browser", "nodes-created");
    assertThat(values(cypher("", "MATCH (n:Browser) RETURN count(n)"))).isEqualTo("[[1]]");
  }

  private static String text(String text) {
    return "d0%02x".formatted(text.length()) + HexFormat.of().formatHex(text.getBytes(ISO_8859_1));
  }

  private static String chunk(String message) {
    return "%04x%s0000".formatted(message.length() / 2, message);
  }

  @ParameterizedTest
  @EnumSource(names = {"GRAPHBINARY_V1", "GRAPHSON_V3"})
  void aClientOfGremlinReadsItsOwnWrites(Serializers format) throws Exception {
    String label = format.name();
    try (GremlinDrivers driver =
        GremlinDrivers.open(node, all -> all.credentials("any", SECRET).serializer(format))) {
      GraphTraversalSource g = driver.g();
      assertThat(g.addV(label).property("text", "x".repeat(70_000)).next().label())
          .isEqualTo(label);
      var scripts = driver.cluster().connect();
      assertThat(
              scripts
                  .submit("g.inject(1).repeat(addV('" + label + "')).emit().times(99)")
                  .all()
                  .get())
          .hasSize(99);
      String posted = "{\"gremlin\": \"g.addV('" + label + "')\"}";
      assertThat(client.send("POST", "/gremlin", posted, AS_JSON).statusCode()).isEqualTo(200);
      assertThat(g.V().hasLabel(label).count().next()).isEqualTo(101);
      GremlinDrivers.assertFails(() -> g.addV("City").property("code", 1).iterate(), 597, "code");

      // One session ends a transaction in each way, and goes on.
      var session = driver.cluster().connect(label + "-session");
      for (String end : List.of("rollback", "commit")) {
        session.submit("g.V().hasLabel('" + label + "').limit(1).drop()").all().get();
        assertThat(session.submit("g.V().hasLabel('" + label + "').count()").one().getLong())
            .isEqualTo(100);
        assertThat(g.V().hasLabel(label).count().next()).isEqualTo(101);
        session.submit("g.tx()." + end + "()").all().get();
      }
      var transaction = g.tx();
      transaction.<GraphTraversalSource>begin().V().hasLabel(label).limit(10).drop().iterate();
      transaction.commit();
      assertThat(g.V().hasLabel(label).count().next()).isEqualTo(90);
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void readsGoOnWhileTheWriterIsDown() throws Exception {
    writer.close();
    shipping.close();
    Client.await(() -> member.writer().isEmpty());
    HttpResponse<String> refusal = update("CLEAR ALL");
    assertThat(refusal.statusCode()).isEqualTo(503);
    assertThat(refusal.body()).contains(DOWN);
    try (Driver driver = bolt("neo4j", node)) {
      Drivers.assertFails(
          () -> Drivers.one(driver, "CREATE (:City)"),
          "TransientError.General.DatabaseUnavailable",
          DOWN);
      assertThat(Drivers.one(driver, "MATCH (c:City) RETURN count(c)")).isEqualTo(2L);
    }
    writer = new Server(store.sparql(), options(false));
  }
}
