package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.formats.remote.Fetcher;
import dev.kindred.formats.remote.RemoteRefusedException;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.atlas.json.JSON;
import org.apache.jena.atlas.json.JsonObject;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/// Queries over HTTP, against a server on loopback.
class ServerTest {
  private static final String ONE = "SELECT ?o { :a :p ?o }";
  private static final String ENDLESS = "SELECT * { ?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h }";
  private static final String SILENT =
      "ASK { ?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h FILTER(?b + ?d + ?f + ?h < 0) }";

  private static TestStore store;
  private static Server server;
  private static Client client;

  @BeforeAll
  static void start() {
    String numbers =
        IntStream.range(0, 500).mapToObj(Integer::toString).collect(Collectors.joining(","));
    store = TestStore.of(":a :p 'é' ; :n " + numbers + " . :g { :a :p 'named' }");
    server =
        new Server(
            store.sparql(),
            ServerOptions.onPort(0)
                .with(
                    ServerOptions.Limits.defaults()
                        .withQueries(Duration.ofSeconds(60), 1 << 22)
                        .withRequests(20_000, 4)));
    client = new Client(server);
  }

  @AfterAll
  static void stop() {
    server.close();
    store.close();
  }

  @Test
  void answersByGetFormAndBodyAlsoOnceThePlanIsCached() throws Exception {
    for (int repeat = 0; repeat < 20; repeat++) {
      assertThat(client.get("/sparql?query=" + Client.encode(ONE), "Accept", "text/csv").body())
          .isEqualTo("o\r\né\r\n");
    }
    assertThat(
            client
                .send(
                    "POST",
                    "/query",
                    "format=tsv&query=" + Client.encode(ONE),
                    "Content-Type",
                    "application/x-www-form-urlencoded; charset=UTF-8")
                .body())
        .isEqualTo("?o\n\"é\"\n");
    assertThat(
            client
                .send(
                    "POST",
                    "/sparql?default-graph-uri=urn:x:g",
                    Oracle.PREFIXES + ONE,
                    "Content-Type",
                    "application/sparql-query")
                .body())
        .contains("\"named\"");
    assertThat(client.get("/health").statusCode()).isEqualTo(200);
  }

  @Test
  void offersOnlyTheFormatsThatFitTheQuery() throws Exception {
    assertThat(typeFor(ONE, "*/*")).isEqualTo("application/sparql-results+json");
    assertThat(typeFor(ONE, "text/turtle, text/csv;q=0.5, application/sparql-results+xml;q=0.6"))
        .isEqualTo("application/sparql-results+xml");
    assertThat(typeFor(ONE, "application/json")).isEqualTo("application/sparql-results+json");
    assertThat(typeFor("DESCRIBE :a", "application/sparql-results+json, */*;q=0.1"))
        .isEqualTo("text/turtle; charset=utf-8");
    assertThat(
            client.get("/sparql?query=" + Client.encode(ONE), "Accept", "text/turtle").statusCode())
        .isEqualTo(406);
    assertThat(
            client
                .get("/sparql?format=json&output=json&results=json&query=" + Client.encode(ONE))
                .statusCode())
        .isEqualTo(200);
  }

  @Test
  void plainTextIsTheLinesOfAGraphOrATable() throws Exception {
    assertThat(typeFor("DESCRIBE :a", "text/plain")).isEqualTo("text/plain; charset=utf-8");
    assertThat(
            client
                .get(
                    "/sparql?query=" + Client.encode("CONSTRUCT WHERE { :a :p ?o }"),
                    "Accept",
                    "text/plain")
                .body())
        .isEqualTo("<urn:x:a> <urn:x:p> \"é\" .\n");
    assertThat(client.get("/store?graph=urn:x:g", "Accept", "text/plain").body())
        .isEqualTo("<urn:x:a> <urn:x:p> \"named\" .\n");
    assertThat(client.get("/store", "Accept", "text/plain").body())
        .contains("\"named\" <urn:x:g> .\n");
    assertThat(client.get("/sparql?query=" + Client.encode(ONE), "Accept", "text/plain").body())
        .contains("é", "(1 row)");
    assertThat(typeFor(ONE, "text/plain, */*")).isEqualTo("application/sparql-results+json");
    assertThat(
            client
                .get(
                    "/sparql?query=" + Client.encode(ONE),
                    "Accept",
                    "image/png",
                    "Accept",
                    "text/csv")
                .body())
        .isEqualTo("o\r\né\r\n");
  }

  @Test
  void takesAByteOrderMarkAndGraphsThatAreNamedTwice() throws Exception {
    String marked = "\uFEFF" + Oracle.PREFIXES;
    assertThat(client.get("/sparql?query=%EF%BB%BF" + Client.encode(ONE)).body()).contains("é");
    assertThat(
            client
                .send("POST", "/sparql", marked + ONE, "Content-Type", "application/sparql-query")
                .body())
        .contains("é");
    assertThat(
            client
                .send(
                    "POST",
                    "/update",
                    marked + "CLEAR SILENT GRAPH :none",
                    "Content-Type",
                    "application/sparql-update")
                .statusCode())
        .isEqualTo(204);
    assertThat(
            client
                .send("POST", CypherRoute.PATH, "\uFEFF{\"statement\": \"\uFEFFRETURN 7\"}")
                .body())
        .contains("[[7]]");
    String both = "{ ?s :p ?o GRAPH ?g { ?s :p ?o } }";
    for (String request :
        List.of(
            "query="
                + Client.encode("SELECT ?o FROM :g FROM :g FROM NAMED :g FROM NAMED :g " + both),
            "default-graph-uri=urn:x:g&named-graph-uri=urn:x:g&".repeat(2)
                + "query="
                + Client.encode("SELECT ?o " + both))) {
      assertThat(client.get("/sparql?format=csv&" + request).body()).isEqualTo("o\r\nnamed\r\n");
    }
  }

  @Test
  void cypherWithNewValuesGetsItsOwnRowsAndErrors() throws Exception {
    String body =
        "{\"statement\": \"UNWIND range(1, %s) AS n RETURN n + 12 / %<s\", \"parameters\": {\"last\": %d}}";
    for (int last : List.of(2, 3, 4, 5, 6, 0, 7, 10_000, 8)) {
      for (String written : List.of("$last", "" + last)) {
        StringJoiner rows =
            new StringJoiner(
                ",", "{\"data\":{\"fields\":[\"n + 12 / " + written + "\"],\"values\":[", "]}}\n");
        for (int number = 1; number <= last; number++) {
          rows.add("[" + (number + 12 / last) + "]");
        }
        assertThat(client.send("POST", CypherRoute.PATH, body.formatted(written, last)).body())
            .isEqualTo(rows.toString());
      }
    }
    assertRefused(
        client.send("POST", CypherRoute.PATH, body.formatted("$other", 1)),
        400,
        "$other is missing");
  }

  @Test
  void anUndeclaredPrefixIsAnsweredWithItsDeclaration() throws Exception {
    assertRefused(
        client.get("/sparql?query=ASK%7B?s+rdfs:label+?o%7D"),
        400,
        "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>");
    assertRefused(client.get("/sparql?query=ASK%7B?s+mine:label+?o%7D"), 400, "PREFIX mine: <...>");
    assertRefused(
        client.send(
            "POST",
            "/update",
            "INSERT DATA { <urn:a> a owl:Class }",
            "Content-Type",
            "application/sparql-update"),
        400,
        "PREFIX owl: <http://www.w3.org/2002/07/owl#>");
  }

  @Test
  void refusesBadRequestsWithTheirCause() throws Exception {
    assertRefused(
        client.get("/sparql?query=SELECT+*+%7B%0A++?s+?p+%7D"),
        400,
        "line 2, column 9: unexpected '}'");
    assertRefused(client.get("/sparql?query=%FF"), 400, "not UTF-8");
    assertRefused(client.get("/sparql?query=a&query=b"), 400, "more than once");
    assertRefused(
        client.get("/sparql?query=" + Client.encode("ASK " + "{".repeat(300))),
        400,
        "--max-nesting");
    assertRefused(
        client.get("/sparql?query=" + Client.encode("ASK { FILTER(:f(1)) }")),
        400,
        "<urn:x:f> is not supported");
    assertRefused(
        client.send(
            "POST", "/sparql", "#".repeat(30_000), "Content-Type", "application/sparql-query"),
        413,
        "--max-query-size");
    assertRefused(
        client.send("POST", "/sparql", ONE, "Content-Type", "text/plain"),
        415,
        "application/sparql-query");
    assertRefused(client.send("PUT", "/sparql", ""), 405, "GET");
    assertRefused(client.get("/nothing"), 404, "/sparql");
    assertRefused(
        client.get("/sparql?timeout=0.2&query=" + Client.encode(SILENT)), 503, "--timeout");
    assertRefused(
        client.get(
            "/sparql?query="
                + Client.encode("SELECT (COUNT(DISTINCT *) AS ?n) { " + ENDLESS + " }")),
        503,
        "--query-memory");
  }

  @Test
  void aFailureAfterTheFirstRowsAbortsTheConnection() {
    assertThatThrownBy(
            () -> client.get("/sparql?timeout=0.3&format=csv&query=" + Client.encode(ENDLESS)))
        .isInstanceOf(IOException.class);
  }

  @Test
  void aSlowReaderHoldsItsQueryUpAndALeavingClientStopsIt() throws Exception {
    try (Socket reader = client.connect();
        Socket waiter = client.connect()) {
      reader.getOutputStream().write(request(ENDLESS, "keep-alive"));
      waiter.getOutputStream().write(request(SILENT, "keep-alive"));
      assertThat(reader.getInputStream().readNBytes(100_000)).hasSize(100_000);
      Client.await(() -> threadsIn("awaitWritable") > 0);
    }
    Client.await(() -> threadsIn("execute") == 0);
  }

  @Test
  void pipelinedRequestsAreAnsweredInOrder() throws Exception {
    try (Socket socket = client.connect()) {
      for (int number = 0; number < 10; number++) {
        socket
            .getOutputStream()
            .write(
                request(
                    "SELECT ('answer" + number + "' AS ?x) {}",
                    number == 9 ? "close" : "keep-alive"));
      }
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .containsSubsequence(
              IntStream.range(0, 10).mapToObj(number -> "answer" + number).toList());
    }
  }

  @Test
  void explainsAsJson() throws Exception {
    JsonObject plan =
        JSON.parse(
            client
                .get(
                    "/explain?analyze=true&plan=written&query="
                        + Client.encode("SELECT * { ?s :n ?n . ?s :p ?o }"))
                .body());
    assertThat(plan.keys())
        .contains(
            "provedEmpty",
            "plansConsidered",
            "planMicros",
            "predictedMicros",
            "predictedWarmMicros",
            "actualMicros",
            "rules");
    assertThat(
            plan.getArray("steps")
                .map(
                    step ->
                        step.getAsObject().getString("pattern")
                            + " "
                            + step.getAsObject().get("actualRows")))
        .containsExactly("?s :n ?n 1", "?s :n ?n 500", "?s :p ?o 500");
  }

  @Test
  void serviceReachesOnlyAllowedPrefixes() throws Exception {
    String query = "SELECT ?o { SERVICE <" + server.url() + "/sparql> { :a :p ?o } }";
    assertRefused(client.get("/sparql?query=" + Client.encode(query)), 403, "--allow-remote");
    Function<String, Sparql> allowing =
        prefix ->
            new Sparql(
                store.database(),
                SparqlOptions.DEFAULTS.withFetcher(new Fetcher(List.of(server.url() + prefix))));
    assertThat(TestStore.rows(allowing.apply("/").prepare(Oracle.PREFIXES + query), false))
        .containsExactly("\"é\"");
    assertThatThrownBy(() -> allowing.apply("/spa").prepare(Oracle.PREFIXES + query))
        .isInstanceOf(RemoteRefusedException.class);
    String failing = Oracle.PREFIXES + query.replace("/sparql", "/nothing");
    assertThatThrownBy(() -> TestStore.rows(allowing.apply("").prepare(failing), false))
        .hasMessageContaining("404");
    assertThat(
            TestStore.rows(
                allowing.apply("").prepare(failing.replace("SERVICE", "SERVICE SILENT")), false))
        .containsExactly("-");
  }

  private static byte[] request(String query, String connection) {
    return ("GET /sparql?query="
            + Client.encode(query)
            + " HTTP/1.1\r\nHost: localhost\r\nConnection: "
            + connection
            + "\r\n\r\n")
        .getBytes(UTF_8);
  }

  private static long threadsIn(String method) {
    return Thread.getAllStackTraces().values().stream()
        .filter(
            stack ->
                Stream.of(stack)
                    .anyMatch(
                        frame ->
                            frame.getClassName().startsWith("dev.kindred")
                                && frame.getMethodName().equals(method)))
        .count();
  }

  private static String typeFor(String query, String accept) throws Exception {
    return client
        .get("/sparql?query=" + Client.encode(query), "Accept", accept)
        .headers()
        .firstValue("Content-Type")
        .orElseThrow();
  }

  private static void assertRefused(HttpResponse<String> reply, int status, String cause) {
    assertThat(reply.statusCode() + " " + reply.body()).startsWith(status + " ").contains(cause);
  }
}
