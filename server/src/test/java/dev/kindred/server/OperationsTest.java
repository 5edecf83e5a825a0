package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.net.URLConnection;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.jena.rdf.model.Model;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionRemote;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What someone who runs a server, or writes a client for it, relies on.
class OperationsTest {
  private static final String RUNAWAY =
      "/sparql?query="
          + Client.encode(
              "ASK { ?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h FILTER(?b + ?d + ?f + ?h < 0) }");
  private static final String ALL = "/sparql?query=" + Client.encode("SELECT * { ?a :n ?b }");

  private final TestStore store =
      TestStore.of(
          ":a :n "
              + IntStream.range(0, 500)
                  .mapToObj(Integer::toString)
                  .collect(Collectors.joining(",", "", " .")));
  private final ExecutorService clients = Executors.newCachedThreadPool();
  private Server server;
  private Client client;

  @AfterEach
  void close() {
    server.close();
    clients.close();
    store.close();
  }

  @Test
  void aQueryIsListedAndCancelledOrStopsAtItsTimeLimit() throws Exception {
    serve(ServerOptions.onPort(0));
    Future<HttpResponse<String>> reply = clients.submit(() -> client.get(RUNAWAY));
    Client.await(() -> jobs().size() == 1);
    JsonObject job = jobs().get(0).getAsJsonObject();
    assertThat(job.get("text").getAsString()).contains("FILTER");
    assertThat(client.send("DELETE", "/queries/" + job.get("id"), "").statusCode()).isEqualTo(204);
    assertThat(reply.get().body()).contains("cancelled");
    assertThat(client.get(RUNAWAY + "&timeout=0.05").body()).contains("--timeout");
    Client.await(() -> jobs().isEmpty());
  }

  @Test
  void aShortQueryIsAnsweredWhileEveryThreadIsTaken() throws Exception {
    serve(ServerOptions.onPort(0));
    client.get(ALL + "+LIMIT+2");
    int many = Math.max(64, 4 * Runtime.getRuntime().availableProcessors()) + 2;
    List<Future<Integer>> updates;
    // Writers that wait for their turn take threads and no processor time.
    try (Transaction _ = store.database().store().begin()) {
      updates =
          IntStream.range(0, many)
              .mapToObj(
                  _ ->
                      clients.submit(
                          () ->
                              client
                                  .send(
                                      "POST",
                                      "/update",
                                      "CLEAR NAMED",
                                      "Content-Type",
                                      "application/sparql-update")
                                  .statusCode()))
              .toList();
      Client.await(() -> jobs().size() == many);
      assertThat(client.get(ALL + "+LIMIT+1").statusCode()).isEqualTo(200);
      assertThat(jobs().toString()).contains("waiting");
    }
    for (Future<Integer> update : updates) {
      assertThat(update.get()).isEqualTo(204);
    }
  }

  @Test
  void aClientThatKeepsTheServerWaitingIsDropped() throws Exception {
    serve(
        ServerOptions.onPort(0)
            .with(
                ServerOptions.Limits.defaults()
                    .withConnections(Duration.ofMillis(400), Duration.ofMillis(200))));
    for (String start :
        List.of(
            "",
            "GET /health HT",
            "POST /sparql HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nquery")) {
      try (Socket socket = client.connect()) {
        socket.getOutputStream().write(start.getBytes(UTF_8));
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
      }
    }
    try (Socket socket = client.connect()) {
      assertThatThrownBy(
              () -> {
                socket.getOutputStream().write("GET /health HTTP/1.1\r\nSlow: ".getBytes(UTF_8));
                for (int sent = 0; sent < 500; sent++) {
                  socket.getOutputStream().write('x');
                  Thread.sleep(20);
                }
              })
          .isInstanceOf(IOException.class);
    }
    try (Socket socket = client.connect()) {
      socket
          .getOutputStream()
          .write(
              ("GET /sparql?query="
                      + Client.encode("SELECT * { ?a :n ?b . ?c :n ?d . ?e :n ?f }")
                      + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                  .getBytes(UTF_8));
      assertThat(socket.getInputStream().read()).isEqualTo('H');
      Client.await(() -> jobs().isEmpty());
    }
    assertThat(client.get(RUNAWAY + "&timeout=1").body())
        .as("a query that runs is not idle")
        .contains("--timeout");
  }

  @Test
  void stoppingLetsWorkFinishOrCancelsIt() throws Exception {
    serve(ServerOptions.onPort(0));
    Future<HttpResponse<String>> endless = clients.submit(() -> client.get(RUNAWAY));
    Future<HttpResponse<String>> update;
    Future<?> stopped;
    try (Transaction _ = store.database().store().begin()) {
      update =
          clients.submit(
              () ->
                  client.send(
                      "POST",
                      "/update",
                      "INSERT DATA { <urn:x:last> <urn:x:p> 1 }",
                      "Content-Type",
                      "application/sparql-update"));
      Client.await(() -> jobs().size() == 2);
      stopped = clients.submit(server::close);
    }
    stopped.get();
    assertThat(update.get().statusCode()).isEqualTo(204);
    assertThat(endless.get().statusCode()).isEqualTo(503);
    assertThat(store.rows("SELECT ?o { :last :p ?o }")).containsExactly("1");
  }

  @Test
  void logsAndMetricsTellWhatHappenedAndKeepTheToken(@TempDir Path folder) throws Exception {
    serve(
        ServerOptions.onPort(0)
            .with(new ServerOptions.Access(false, "secret", false, List.of(), List.of()))
            .with(
                new ServerOptions.Logs(
                    folder.resolve("requests"), folder.resolve("slow"), Duration.ofMillis(200))));
    client.get(RUNAWAY + "&timeout=0.3&access_token=secret", "Authorization", "Bearer secret");
    client.get("/absent/1");
    assertThat(client.get("/metrics").body())
        .contains(
            "kindred_requests_seconds_count{route=\"/sparql\",status=\"503\"} 1",
            "route=\"other\",status=\"404\"",
            "kindred_store_triples 500.0",
            "jvm_memory_used_bytes");
    server.close();
    assertThat(Files.readAllLines(folder.resolve("requests")))
        .hasSize(3)
        .first()
        .asString()
        .contains("\"path\":\"/sparql\",\"status\":503")
        .doesNotContain("secret");
    assertThat(Files.readAllLines(folder.resolve("slow")))
        .singleElement()
        .asString()
        .contains("FILTER", "\"estimatedRows\"")
        .doesNotContain("secret");
  }

  @Test
  void spaceComesBackWhileServing() throws Exception {
    serve(ServerOptions.onPort(0));
    // Together these write 80 MB of terms that are never used again.
    for (int round = 0; round < 200; round++) {
      String upload =
          Stream.generate(
                  () -> "<urn:s> <urn:p> '" + UUID.randomUUID().toString().repeat(56) + "' .")
              .limit(200)
              .collect(Collectors.joining());
      assertThat(
              client
                  .send("PUT", "/store?graph=urn:g", upload, "Content-Type", "text/turtle")
                  .statusCode())
          .isIn(201, 204);
    }
    store.database().store().awaitMaintenance();
    assertThat(
            store.database().store().fileSizes().values().stream().mapToLong(Long::longValue).sum())
        .isLessThan(20 << 20);
  }

  @Test
  void compressesForAClientThatAsks() throws Exception {
    serve(ServerOptions.onPort(0));
    for (String path :
        List.of(
            ALL, ALL.replace("%3Fb", "%3Fb+.+%3Fc+%3An+%3Fd") + "+ORDER+BY+%3Fb+%3Fd+LIMIT+9000")) {
      URLConnection connection = URI.create(server.url() + path).toURL().openConnection();
      connection.setRequestProperty("Accept-Encoding", "gzip");
      connection.setRequestProperty("Accept", "*/*");
      try (InputStream body = new GZIPInputStream(connection.getInputStream())) {
        assertThat(new String(body.readAllBytes(), UTF_8)).isEqualTo(client.get(path).body());
      }
    }
  }

  @Test
  void jenasRemoteConnectionWorks() {
    serve(ServerOptions.onPort(0));
    try (RDFConnection connection =
        RDFConnectionRemote.service(server.url())
            .queryEndpoint("sparql")
            .updateEndpoint("update")
            .gspEndpoint("data")
            .build()) {
      connection.update(Oracle.PREFIXES + "INSERT DATA { :b :p 'é' }");
      Model model = connection.queryConstruct(Oracle.PREFIXES + "CONSTRUCT WHERE { :b ?p ?o }");
      connection.put("urn:x:copy", model);
      assertThat(connection.fetch("urn:x:copy").isIsomorphicWith(model)).isTrue();
      assertThat(connection.queryAsk(Oracle.PREFIXES + "ASK { GRAPH :copy { :b :p 'é' } }"))
          .isTrue();
    }
  }

  @Test
  void cypherComesInTheShapeOfNeo4jsQueryApi() throws Exception {
    serve(ServerOptions.onPort(0));
    HttpResponse<String> created =
        cypher(
            "{'statement': 'CREATE (a:A $map)-[r:R]->() RETURN a.whole, a.real, labels(a)', 'parameters': {'map': {'whole': 9007199254740993, 'real': 1.0}}, 'includeCounters': true}");
    assertThat(created.statusCode()).isEqualTo(202);
    assertThat(created.body())
        .startsWith(
            "{'data':{'fields':['a.whole','a.real','labels(a)'],'values':[[9007199254740993,1.0,['A']]]},'counters':{'nodesCreated':2,"
                .replace('\'', '"'));
    JsonArray path =
        JsonParser.parseString(cypher("{'statement': 'MATCH p = (:A)-->() RETURN p'}").body())
            .getAsJsonObject()
            .getAsJsonObject("data")
            .getAsJsonArray("values")
            .get(0)
            .getAsJsonArray()
            .get(0)
            .getAsJsonArray();
    assertThat(path.get(1).getAsJsonObject().get("startNodeElementId"))
        .isEqualTo(path.get(0).getAsJsonObject().get("elementId"));
    assertThat(cypher("{'statement': 'RETURN x'}").body())
        .startsWith("{\"errors\":[{\"code\":\"Neo.ClientError.Statement.SyntaxError\"");
    assertThat(cypher("{'statement': ").statusCode()).isEqualTo(400);
    assertThat(client.get("/explain?lang=cypher&query=MATCH(a:A)--%3E()RETURN+a").body())
        .contains("?a type:R");
  }

  @Test
  void gremlinIsExplainedAndNeverWritesThere() throws Exception {
    serve(ServerOptions.onPort(0));
    String gremlin = "/explain?lang=gremlin&analyze=true&query=";
    assertThat(
            client.get(gremlin + "g.inject(x).toUpper()&parameters=%7B%22x%22:%22a%22%7D").body())
        .contains("ToUpperGlobalStep", "\"actualRows\": 1");
    assertThat(client.get(gremlin + "g.V().drop()").statusCode()).isEqualTo(400);
  }

  private HttpResponse<String> cypher(String json) throws IOException, InterruptedException {
    return client.send(
        "POST", CypherRoute.PATH, json.replace('\'', '"'), "Content-Type", "application/json");
  }

  private JsonArray jobs() throws IOException, InterruptedException {
    return JsonParser.parseString(client.get("/queries").body()).getAsJsonArray();
  }

  private void serve(ServerOptions options) {
    server = new Server(store.sparql(), options);
    client = new Client(server);
  }
}
