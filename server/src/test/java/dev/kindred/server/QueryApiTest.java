package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// Neo4j's Query API, with the forms that its manual gives. Single quotes in JSON stand for double
/// ones.
class QueryApiTest {
  private static final String PATH = "/db/neo4j/query/v2";
  private static final String TYPED = "application/vnd.neo4j.query";
  private static final String ENDLESS =
      "UNWIND range(1, 100000) AS a UNWIND range(a, a + 100000) AS b RETURN sum(b % 7)";

  private final TestStore store = TestStore.of("");
  private Server server;
  private Client client;

  @AfterEach
  void stop() {
    server.close();
    store.close();
  }

  @Test
  void theDatabaseHasTwoNames() throws Exception {
    serve(ServerOptions.onPort(0));
    JsonObject written =
        accepted(post(PATH, "{'statement': 'CREATE (:A {x: 1})', 'includeCounters': true}"));
    assertThat(written.get("counters"))
        .isEqualTo(
            json(
                """
                {'containsUpdates': true, 'nodesCreated': 1, 'nodesDeleted': 0, 'propertiesSet': 1,
                 'relationshipsCreated': 0, 'relationshipsDeleted': 0, 'labelsAdded': 1, 'labelsRemoved': 0,
                 'indexesAdded': 0, 'indexesRemoved': 0, 'constraintsAdded': 0, 'constraintsRemoved': 0,
                 'containsSystemUpdates': false, 'systemUpdates': 0}"""));
    assertThat(written.get("queryType").getAsString()).isEqualTo("w");
    String read =
        "{'statement': 'MATCH (a:A) RETURN a.x', 'bookmarks': " + written.get("bookmarks") + "}";
    for (String path : List.of(PATH, CypherRoute.PATH, "/db/Neo4j/query/v2/", PATH, PATH)) {
      JsonObject reply = accepted(post(path, read));
      assertThat(values(reply)).isEqualTo(json("[[1]]"));
      assertThat(reply.getAsJsonArray("bookmarks")).hasSize(1);
    }
    assertRefused(post("/db/movies/query/v2", read), 404, "Database.DatabaseNotFound");
    assertRefused(post("/db/movies/query/v2/tx", ""), 404, "Database.DatabaseNotFound");
    assertRefused(client.get(PATH), 405, "Request.Invalid");
  }

  @Test
  void everyTypeGoesInAndComesBack() throws Exception {
    serve(ServerOptions.onPort(0));
    String table =
        """
        Null | null | null
        Boolean | true | true
        Integer | '-9223372036854775807' | -9223372036854775807
        Float | '3.2E9' | 3.2E9
        Float | 'NaN' |
        Float | '-Infinity' |
        String | 'é 1' |
        Base64 | 'A2+/' |
        Date | '2015-03-26' |
        Date | '-0044-03-15' |
        Time | '12:50:35.556+01:00' |
        LocalTime | '12:50:00' |
        LocalDateTime | '2015-07-04T19:32:24' |
        OffsetDateTime | '2015-11-21T21:40:32.142Z' |
        ZonedDateTime | '2015-11-21T21:40:32.142Z[Antarctica/Troll]' |
        ZonedDateTime | '2020-10-25T02:30:00+01:00[Europe/Oslo]' |
        Duration | 'P1Y2M14DT16H12M0.5S' |
        Point | 'SRID=7203;POINT (1.2 3.4)' |
        Point | 'SRID=4979;POINT Z (1.0 2.0 3.0)' |
        List | [{'$type': 'Date', '_value': '2015-03-26'}] | ['2015-03-26']
        Map | {'$type': {'$type': 'Integer', '_value': '1'}} | {'$type': 1}
        """;
    for (String line : table.lines().toList()) {
      String[] cells = line.split(" \\| ?", -1);
      String typed = "{'$type': '" + cells[0] + "', '_value': " + cells[1] + "}";
      String body = "{'statement': 'RETURN $x', 'parameters': {'x': " + typed + "}}";
      HttpResponse<String> reply =
          send(PATH, body, "Content-Type", TYPED + ".v1.1", "Accept", TYPED + ".v1.0");
      assertThat(values(accepted(reply))).isEqualTo(json("[[" + typed + "]]"));
      assertThat(reply.headers().firstValue("Content-Type")).contains(TYPED + ".v1.0");
      assertThat(values(accepted(send(PATH, body, "Content-Type", TYPED))).toString())
          .isEqualTo(json("[[" + cells[cells[2].isEmpty() ? 1 : 2] + "]]").toString());
    }
    for (String bad :
        List.of(
            "1",
            "{'$type': 'Integer', '_value': '1.5'}",
            "{'$type': 'Integer', '_value': '9223372036854775808'}",
            "{'$type': 'Float', '_value': '1f'}",
            "{'$type': 'Boolean', '_value': 'yes'}",
            "{'$type': 'String', '_value': 1}",
            "{'$type': 'String'}",
            "{'$type': 'Null', '_value': 1}",
            "{'$type': 'Date', '_value': '2015-02-30'}",
            "{'$type': 'ZonedDateTime', '_value': '2015-11-21T21:40:32Z'}",
            "{'$type': 'Point', '_value': 'SRID=1;POINT (1 2)'}",
            "{'$type': 'List', '_value': [1]}",
            "{'$type': 'Vector', '_value': {}}")) {
      HttpResponse<String> reply =
          send(
              PATH,
              "{'statement': 'RETURN $x', 'parameters': {'x': " + bad + "}}",
              "Content-Type",
              TYPED);
      assertRefused(reply, 400, "Request.Invalid");
      assertThat(reply.body()).contains("$x");
    }
  }

  @Test
  void typedJsonCarriesPathsAndIdsExactly() throws Exception {
    serve(ServerOptions.onPort(0));
    String create =
        "{'statement': 'CREATE p = (a:A {x: 1})-[r:R {y: true}]->(b) RETURN p, id(a), elementId(a), elementId(r), elementId(b)'}";
    List<JsonElement> row =
        values(accepted(send(PATH, create, "Accept", TYPED)))
            .getAsJsonArray()
            .get(0)
            .getAsJsonArray()
            .asList();
    assertThat(row.getFirst())
        .isEqualTo(
            json(
                """
                {'$type': 'Path', '_value': [
                  {'$type': 'Node', '_value': {'_element_id': %1$s, '_labels': ['A'],
                    '_properties': {'x': {'$type': 'Integer', '_value': '1'}}}},
                  {'$type': 'Relationship', '_value': {'_element_id': %2$s, '_type': 'R',
                    '_start_node_element_id': %1$s, '_end_node_element_id': %3$s,
                    '_properties': {'y': {'$type': 'Boolean', '_value': true}}}},
                  {'$type': 'Node', '_value': {'_element_id': %3$s, '_labels': [], '_properties': {}}}]}"""
                    .formatted(
                        row.stream()
                            .skip(2)
                            .map(id -> id.getAsJsonObject().get("_value"))
                            .toArray())));
    String find =
        "{'statement': 'MATCH (n) WHERE id(n) = $id RETURN n.x', 'parameters': {'id': %s}}"
            .formatted(row.get(1));
    assertThat(values(accepted(send(PATH, find, "Content-Type", TYPED)))).isEqualTo(json("[[1]]"));
  }

  @Test
  void jsonLinesEndWithASummaryOrAnError() throws Exception {
    serve(ServerOptions.onPort(0));
    List<String> lines =
        send(PATH, "{'statement': 'UNWIND [1, 2] AS n RETURN n'}", "Accept", TYPED + ".v1.1+jsonl")
            .body()
            .lines()
            .toList();
    assertThat(lines).hasSize(4);
    assertThat(json(lines.get(0)))
        .isEqualTo(json("{'$event': 'Header', '_body': {'fields': ['n']}}"));
    assertThat(json(lines.get(2)))
        .isEqualTo(json("{'$event': 'Record', '_body': [{'$type': 'Integer', '_value': '2'}]}"));
    assertThat(lines.get(3)).startsWith("{\"$event\":\"Summary\",\"_body\":{\"bookmarks\":[");
    for (int rows : List.of(0, 20_000)) {
      String late = "{'statement': 'UNWIND range(" + rows + ", 0, -1) AS n RETURN 1 / n'}";
      HttpResponse<String> reply = send(PATH, late, "Accept", "application/jsonl");
      assertThat(reply.statusCode()).isEqualTo(rows == 0 ? 400 : 202);
      assertThat(reply.body().lines().toList().getLast())
          .startsWith("{\"$event\":\"Error\",\"_body\":[{\"code\":")
          .contains("ArithmeticError");
    }
  }

  @Test
  void whatARequestAsksForIsHonouredOrRefused() throws Exception {
    serve(ServerOptions.onPort(0));
    for (String path : List.of(PATH, CypherRoute.PATH, PATH + "/tx")) {
      assertRefused(
          post(path, "{'statement': 'CREATE ()', 'accessMode': 'Read'}"),
          400,
          "Statement.AccessMode");
      assertRefused(
          post(path, "{'statement': '" + ENDLESS + "', 'maxExecutionTime': 0.05}"),
          400,
          "Transaction.TransactionTimedOutClientConfiguration");
    }
    String reading = begin("{'accessMode': 'READ'}");
    assertRefused(post(reading, "{'statement': 'CREATE ()'}"), 400, "Statement.AccessMode");
    assertRefused(
        post(PATH, "{'statement': 'CREATE ()', 'impersonatedUser': 'ada'}"),
        400,
        "Statement.UnsupportedOperationError");
    for (String bad :
        List.of("'accessMode': 'Raed'", "'bookmarks': 'a'", "'maxExecutionTime': -1")) {
      assertRefused(post(PATH, "{'statement': 'CREATE ()', " + bad + "}"), 400, "Request.Invalid");
    }
    assertRefused(post(PATH, "{}"), 400, "Request.Invalid");
    assertRefused(send(PATH, "RETURN 1", "Content-Type", "text/plain"), 415, "Request.Invalid");
    assertRefused(
        send(PATH, "{'statement': 'CREATE ()'}", "Accept", TYPED + ".v9.0"),
        406,
        "Request.Invalid");
    assertThat(count()).isZero();
    accepted(
        post(
            PATH,
            "{'statement': 'CREATE ()', 'accessMode': 'WRITE', 'maxExecutionTime': 30, 'txMetadata': {'a': 1}}"));
    assertThat(count()).isOne();
  }

  @Test
  void explainAndProfileAddTheirPlans() throws Exception {
    serve(ServerOptions.onPort(0));
    accepted(post(PATH, "{'statement': 'UNWIND [1, 2, 3] AS x CREATE (:A {x: x})'}"));
    String body = "{'statement': '%s MATCH (a:A) RETURN a.x'}";
    for (String path : List.of(PATH, PATH, PATH, PATH + "/tx")) {
      JsonObject explained = accepted(post(path, body.formatted("EXPLAIN")));
      assertThat(values(explained)).isEqualTo(json("[]"));
      assertThat(explained.getAsJsonObject("queryPlan").keySet())
          .containsExactlyInAnyOrder("operatorType", "arguments", "identifiers", "children");
      JsonObject profiled = accepted(post(path, body.formatted("PROFILE")));
      assertThat(values(profiled).getAsJsonArray()).hasSize(3);
      assertThat(profiled.getAsJsonObject("profiledQueryPlan").get("records").getAsInt())
          .isEqualTo(3);
    }
  }

  @Test
  void aTransactionCommitsWholeOrNotAtAll() throws Exception {
    serve(ServerOptions.onPort(0));
    String first = begin("{'statement': 'CREATE (:A)'}");
    JsonObject inside = accepted(post(first, "{'statement': 'MATCH (a:A) RETURN count(a)'}"));
    assertThat(values(inside)).isEqualTo(json("[[1]]"));
    assertThat(Instant.parse(inside.getAsJsonObject("transaction").get("expires").getAsString()))
        .isAfter(Instant.now());
    assertThat(accepted(post(first, "{'statement': ''}")).keySet()).containsExactly("transaction");
    assertThat(count()).isZero();
    assertThat(accepted(post(first + "/commit", "{'statement': 'CREATE (:B) RETURN 1'}")).keySet())
        .containsExactly("data", "bookmarks", "queryType");
    assertThat(count()).isEqualTo(2);

    String rolledBack = begin("");
    accepted(post(rolledBack, "{'statement': 'CREATE ()'}"));
    assertThat(client.send("DELETE", rolledBack + "/commit", "").statusCode()).isEqualTo(405);
    assertThat(client.send("DELETE", rolledBack, "").statusCode()).isEqualTo(202);
    assertRefused(post(rolledBack + "/commit", ""), 404, "Request.Invalid");
    for (String bad : List.of("{'statement': 'RETURN 1 / 0'}", "{'statement': 'RETRUN'}", "{")) {
      String failed = begin("{'statement': 'CREATE ()'}");
      assertThat(post(failed, bad).statusCode()).isEqualTo(400);
      assertRefused(post(failed + "/commit", ""), 404, "Request.Invalid");
    }
    assertRefused(post(first, ""), 404, "Request.Invalid");
    assertThat(accepted(post(begin("{'statement': 'CREATE ()'}") + "/commit", "")).keySet())
        .containsExactly("bookmarks");
    assertThat(count()).isEqualTo(3);
  }

  @Test
  void aTransactionTakesOneRequestAtATime() throws Exception {
    serve(ServerOptions.onPort(0));
    String path = begin("");
    FutureTask<HttpResponse<String>> waiting =
        new FutureTask<>(() -> post(path, "{'statement': 'CREATE ()'}"));
    try (Transaction _ = store.database().store().begin()) {
      Thread.ofVirtual().start(waiting);
      Client.await(() -> store.database().store().hasWaitingWriter());
      assertRefused(post(path + "/commit", ""), 400, "Transaction.TransactionAccessedConcurrently");
    }
    accepted(waiting.get());
    accepted(post(path + "/commit", ""));
    assertThat(count()).isOne();
  }

  @Test
  void anIdleTransactionIsRolledBack() throws Exception {
    serve(
        ServerOptions.onPort(0)
            .with(new ServerOptions.Transactions(Duration.ofMillis(300), Duration.ofMinutes(1))));
    String idle = begin("{'statement': 'CREATE (), ()'}");
    // This waits for the other's turn to end.
    accepted(post(PATH, "{'statement': 'CREATE ()'}"));
    Client.await(() -> post(idle + "/commit", "").statusCode() == 404);
    assertThat(count()).isOne();
  }

  @Test
  void thePasswordIsTheToken() throws Exception {
    serve(
        ServerOptions.onPort(0)
            .with(new ServerOptions.Access(false, "se:cret", false, List.of(), List.of())));
    String create = "{'statement': 'CREATE ()'}";
    String right = "Basic " + base64("neo4j:se:cret");
    for (String given : List.of(right, "Bearer se:cret", "Bearer " + base64("se:cret"))) {
      accepted(send(PATH, create, "Authorization", given));
    }
    for (String given : List.of("Basic " + base64("se:cret"), "Basic ?", "Basic", "Bearer no")) {
      assertRefused(
          send(PATH, "{'statement': 'RETURN 1'}", "Authorization", given),
          401,
          "Security.Unauthorized");
      accepted(send(CypherRoute.PATH, "{'statement': 'RETURN 1'}", "Authorization", given));
    }
    assertRefused(post(PATH, create), 401, "Security.Unauthorized");
    assertRefused(post(begin(""), create), 401, "Security.Unauthorized");
    String path = pathOf(send(PATH + "/tx", create, "Authorization", right));
    assertRefused(post(path + "/commit", ""), 401, "Security.Unauthorized");
    assertThat(count()).isEqualTo(3);
    accepted(send(path + "/commit", "", "Authorization", right));
    assertThat(count()).isEqualTo(4);
  }

  @Test
  void theRootIsJsonOnlyForAClientThatPrefersIt() throws Exception {
    serve(
        ServerOptions.onPort(0)
            .with(new ServerOptions.Access(false, "secret", true, List.of(), List.of())));
    for (String accept : List.of("application/json", "application/json, text/plain, */*")) {
      JsonObject found = json(client.get("/", "Accept", accept).body()).getAsJsonObject();
      assertThat(found.get("query").getAsString())
          .isEqualTo(server.url() + "/db/{databaseName}/query/v2");
      assertThat(found.get("bolt_direct").getAsString())
          .isEqualTo(server.url().replace("http", "bolt"));
    }
    for (String accept : List.of("*/*", "text/html,application/xml;q=0.9,*/*;q=0.8")) {
      assertThat(client.get("/", "Accept", accept).body()).contains("<html");
    }
    assertRefused(post(PATH, "{'statement': 'RETURN 1'}"), 401, "Security.Unauthorized");
  }

  private void serve(ServerOptions options) {
    server = new Server(store.sparql(), options);
    client = new Client(server);
  }

  private String begin(String body) throws Exception {
    return pathOf(post(PATH + "/tx", body));
  }

  private static String pathOf(HttpResponse<String> begun) {
    return PATH + "/tx/" + accepted(begun).getAsJsonObject("transaction").get("id").getAsString();
  }

  private int count() throws Exception {
    return values(accepted(post(PATH, "{'statement': 'MATCH (n) RETURN count(n)'}"))).getAsInt();
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    return send(path, body, "Content-Type", "application/json");
  }

  private HttpResponse<String> send(String path, String body, String... headers) throws Exception {
    return client.send("POST", path, body.replace('\'', '"'), headers);
  }

  private static JsonObject accepted(HttpResponse<String> reply) {
    assertThat(reply.statusCode()).as(reply.body()).isEqualTo(202);
    return JsonParser.parseString(reply.body()).getAsJsonObject();
  }

  private static JsonElement values(JsonObject reply) {
    return reply.getAsJsonObject("data").get("values");
  }

  private static void assertRefused(HttpResponse<String> reply, int status, String code) {
    assertThat(reply.body()).startsWith("{\"errors\":[{\"code\":\"Neo.ClientError." + code + "\"");
    assertThat(reply.statusCode()).isEqualTo(status);
  }

  private static JsonElement json(String text) {
    return JsonParser.parseString(text.replace('\'', '"'));
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
