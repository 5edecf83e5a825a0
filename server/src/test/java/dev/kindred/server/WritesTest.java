package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.formats.remote.RemoteRefusedException;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/// Updates and uploads over HTTP, and who may send them.
class WritesTest {
  private static final String[] UPDATE = {"Content-Type", "application/sparql-update"};
  private static final String INSERT = "INSERT DATA { <urn:x:a> <urn:x:p> 2 }";

  private final TestStore store = TestStore.of(":a :p 1 .");

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void updatesByBodyAndByFormButNeverByGet() throws Exception {
    try (Server server = serve(false, null)) {
      Client client = new Client(server);
      assertThat(client.get("/sparql?update=" + Client.encode(INSERT)).statusCode()).isEqualTo(400);
      assertThat(client.send("POST", "/update", INSERT, UPDATE).statusCode()).isEqualTo(204);
      assertThat(
              client
                  .send(
                      "POST",
                      "/sparql",
                      "update=" + Client.encode("DELETE DATA { :a :p 1 }"),
                      "Content-Type",
                      "application/x-www-form-urlencoded")
                  .statusCode())
          .isEqualTo(204);
      assertThat(client.send("POST", "/update", "CLEAR ALL ; INSERT", UPDATE).body())
          .contains("line 1");
      assertThat(store.rows("SELECT ?o { :a :p ?o }")).containsExactly("2");
    }
  }

  @Test
  void aGraphThatAnUpdateUsesTwiceCountsOnce() throws Exception {
    store.update("INSERT DATA { GRAPH :g { :a :p 1 } }");
    String where = " WHERE { SELECT (COUNT(*) AS ?n) { ?s ?p ?o GRAPH ?g { ?s ?p ?o } } }";
    store.update(
        "INSERT { :clauses :count ?n } USING :g USING :g USING NAMED :g USING NAMED :g" + where);
    try (Server server = serve(false, null)) {
      new Client(server)
          .send(
              "POST",
              "/update?" + "using-graph-uri=urn:x:g&using-named-graph-uri=urn:x:g&".repeat(2),
              "INSERT { <urn:x:parameters> <urn:x:count> ?n }" + where,
              UPDATE);
    }
    assertThat(store.rows("SELECT ?n { ?s :count ?n }")).containsExactly("1", "1");
  }

  @Test
  void aLargeUploadIsTakenWholeOrNotAtAll() throws Exception {
    store.reopen(10_000);
    String lines =
        IntStream.range(0, 60_000)
            .mapToObj(n -> "<urn:x:s" + n + "> <urn:x:p> \"" + n + "\" .\n")
            .collect(Collectors.joining());
    try (Server server = serve(false, null)) {
      Client client = new Client(server);
      assertThat(
              client
                  .send(
                      "PUT",
                      "/store?default",
                      lines + "oops",
                      "Content-Type",
                      "application/n-triples")
                  .body())
          .contains("line 60001");
      assertThat(store.rows("SELECT * { ?s :p ?o }")).containsExactly(":a 1");
      assertThat(
              client
                  .send("PUT", "/data?default", lines, "Content-Type", "application/n-triples")
                  .statusCode())
          .isEqualTo(204);
      assertThat(
              client
                  .get("/store?default", "Accept", "application/n-triples")
                  .body()
                  .lines()
                  .sorted()
                  .toList())
          .isEqualTo(lines.lines().sorted().toList());
    }
  }

  @Test
  void anUploadIsCheckedAndItsPrefixesAndWarningsAreKept() throws Exception {
    String[] jsonLd = {"Content-Type", "application/ld+json"};
    try (Server server = serve(false, null);
        TestStore other = new TestStore()) {
      Client client = new Client(server);
      String start = "{\"@context\":{\"e\":\"http://e/\"},\"@id\":\"e:a\",\"e:p\":";
      HttpResponse<String> refused =
          client.send(
              "POST",
              "/store?default",
              start + "{\"@value\":\"x\",\"@language\":\"en_US\"}}",
              jsonLd);
      assertThat(refused.statusCode()).isEqualTo(400);
      assertThat(refused.body()).contains("language tag");
      assertThat(
              client
                  .send("PUT", "/store?graph=urn:x-arq:UnionGraph", start + "1}", jsonLd)
                  .statusCode())
          .isEqualTo(400);
      assertThat(prefixesOf(store)).isEmpty();

      HttpResponse<String> taken =
          client.send("POST", "/store?default", start + "1,\"é\\n\":2}", jsonLd);
      assertThat(taken.statusCode()).isEqualTo(204);
      assertThat(taken.headers().firstValue("Kindred-Warning").orElseThrow())
          .startsWith("1 part(s) of JSON-LD left out");
      assertThat(prefixesOf(store)).isEqualTo(Map.of("e", "http://e/"));

      new Sparql(
              other.database(),
              SparqlOptions.DEFAULTS.withFetcher(new Fetcher(List.of(server.url()))))
          .update(QueryRequest.of("LOAD <" + server.url() + "/store?default>"), new QueryControl());
      assertThat(prefixesOf(other)).isEqualTo(Map.of("e", "http://e/"));
    }
  }

  private static Map<String, String> prefixesOf(TestStore store) {
    try (Snapshot snapshot = store.database().snapshot()) {
      return snapshot.graph().metadata().prefixes();
    }
  }

  @Test
  void loadFollowsTheAllowedPrefixes() throws Exception {
    try (TestStore other = new TestStore();
        Server server = serve(true, null)) {
      QueryRequest load =
          QueryRequest.of("LOAD <" + server.url() + "/store?default> INTO GRAPH <urn:x:g>");
      assertThatThrownBy(() -> other.sparql().update(load, new QueryControl()))
          .isInstanceOf(RemoteRefusedException.class);
      new Sparql(
              other.database(),
              SparqlOptions.DEFAULTS.withFetcher(new Fetcher(List.of(server.url()))))
          .update(load, new QueryControl());
      assertThat(other.rows("SELECT * { GRAPH ?g { ?s :p ?o } }"))
          .singleElement()
          .asString()
          .contains(":g", ":a", "1");
    }
  }

  @Test
  void refusesWritesThatAreNotAllowed() throws Exception {
    try (Server server = serve(true, null)) {
      assertThat(new Client(server).send("POST", "/update", INSERT, UPDATE).statusCode())
          .isEqualTo(403);
      assertThat(new Client(server).send("DELETE", "/store?default", "").statusCode())
          .isEqualTo(403);
    }
    try (Server server = serve(false, null);
        Socket socket = new Client(server).connect()) {
      assertThat(
              new Client(server)
                  .send("DELETE", "/store?default", "", "Origin", "http://site.example")
                  .statusCode())
          .isEqualTo(403);
      socket
          .getOutputStream()
          .write(
              "DELETE /store?default HTTP/1.1\r\nHost: site.example\r\nConnection: close\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
    try (Server server = serve(false, "secret")) {
      assertThat(
              new Client(server)
                  .send("DELETE", "/store?default", "", "Authorization", "Bearer wrong")
                  .statusCode())
          .isEqualTo(401);
      assertThat(store.rows("SELECT ?o { :a :p ?o }")).containsExactly("1");
      assertThat(
              new Client(server)
                  .send("DELETE", "/store?default", "", "Authorization", "Bearer secret")
                  .statusCode())
          .isEqualTo(204);
    }
  }

  @Test
  @Timeout(60)
  void aReadOnlyServerFollowsTheWriter() throws Exception {
    try (Server server = serve(true, null);
        Database writer = Database.open(Store.open(store.database().store().directory()))) {
      Client client = new Client(server);
      for (int round = 0; round < 3; round++) {
        String triple = "{ <urn:x:a> <urn:x:p> " + round + " }";
        new Sparql(writer, SparqlOptions.DEFAULTS)
            .update(QueryRequest.of("INSERT DATA " + triple), new QueryControl());
        if (round == 1) {
          writer.store().compact();
        }
        while (!client
            .get("/sparql?query=" + Client.encode("ASK " + triple))
            .body()
            .contains("true")) {
          Thread.sleep(10);
        }
      }
    }
  }

  private Server serve(boolean readOnly, String token) {
    return new Server(
        store.sparql(),
        ServerOptions.onPort(0)
            .with(ServerOptions.Limits.defaults().withRequests(1 << 16, 4))
            .with(new ServerOptions.Access(readOnly, token, false, List.of(), List.of())));
  }
}
