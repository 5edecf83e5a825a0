package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.kindred.formats.remote.Fetcher;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.term.Vocabulary;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Who may read and write, and what a request can make the server fetch.
class AccessTest {
  private static final String ASK = "/sparql?query=ASK%7B%7D";
  private static final String SITE = "https://app.example";

  private final TestStore store = TestStore.of(":a :p 1 .");

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void onlyListedSitesMayReadAndNoneMayWriteWithoutTheToken() throws Exception {
    try (Server server =
        serve(new ServerOptions.Access(false, null, false, List.of(SITE), List.of()))) {
      Client client = new Client(server);
      assertThat(client.get(ASK, "Origin", SITE).headers().allValues("Access-Control-Allow-Origin"))
          .containsExactly(SITE);
      assertThat(
              client
                  .get(ASK, "Origin", "https://other.example")
                  .headers()
                  .allValues("Access-Control-Allow-Origin"))
          .isEmpty();
      HttpResponse<String> preflight = client.send("OPTIONS", "/sparql", "", "Origin", SITE);
      assertThat(preflight.statusCode()).isEqualTo(204);
      assertThat(preflight.headers().firstValue("Access-Control-Allow-Headers").orElseThrow())
          .contains("Content-Type");
      assertThat(
              client
                  .send(
                      "POST",
                      "/update",
                      "update=CLEAR+ALL",
                      "Origin",
                      SITE,
                      "Content-Type",
                      "application/x-www-form-urlencoded")
                  .statusCode())
          .isEqualTo(403);
      assertThat(
              client
                  .send(
                      "POST",
                      CypherRoute.PATH,
                      "{\"statement\": \"CREATE ()\"}",
                      "Origin",
                      "null",
                      "Content-Type",
                      "application/json")
                  .statusCode())
          .isEqualTo(403);
      assertThat(store.rows("SELECT ?o { ?s ?p ?o }")).containsExactly("1");
    }
  }

  @Test
  void anUnexpectedHostCannotEvenRead() throws Exception {
    try (Server server =
        serve(new ServerOptions.Access(false, null, false, List.of(), List.of("graph.example")))) {
      assertThat(new Client(server).raw("GET " + ASK, "Host: rebound.example:7878"))
          .startsWith("HTTP/1.1 403")
          .contains("--allow-host");
      assertThat(new Client(server).raw("GET " + ASK, "Host: graph.example"))
          .startsWith("HTTP/1.1 200");
      assertThat(new Client(server).raw("DELETE /store?default", "Host: graph.example"))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void aPrivateServerShowsNoDataWithoutTheToken() throws Exception {
    ServerOptions.Access access =
        new ServerOptions.Access(true, "secret", true, List.of(), List.of());
    try (Server server = serve(access)) {
      for (String path :
          List.of(
              ASK,
              "/store",
              "/schema",
              "/vertex?id=urn:x:a",
              "/metrics",
              "/queries",
              "/explain?query=ASK%7B%7D")) {
        assertThat(new Client(server).get(path).statusCode()).as(path).isEqualTo(401);
        assertThat(new Client(server).get(path, "Authorization", "Bearer secre").statusCode())
            .as(path)
            .isEqualTo(401);
        assertThat(new Client(server).get(path, "Authorization", "Bearer secret").statusCode())
            .as(path)
            .isEqualTo(200);
      }
      assertThat(new Client(server).get("/health").statusCode()).isEqualTo(200);
      assertThat(new Client(server).get("/").statusCode()).isEqualTo(200);
      assertThat(ServerOptions.onPort(0).with(access).toString()).doesNotContain("secret");
    }
  }

  @Test
  void nothingIsFetchedUnlessAllowedAndRedirectsAreCheckedToo(@TempDir Path folder)
      throws Exception {
    List<String> asked = new CopyOnWriteArrayList<>();
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    String root = "http://127.0.0.1:" + other.getAddress().getPort();
    other.createContext(
        "/",
        exchange -> {
          asked.add(exchange.getRequestURI().getPath());
          exchange.getResponseHeaders().add("Location", root + "/closed");
          exchange.sendResponseHeaders(302, -1);
          exchange.close();
        });
    other.start();
    URI file = Files.writeString(folder.resolve("local.ttl"), "<urn:a> <urn:p> 'local' .").toUri();
    try (Server server =
        new Server(
            new Sparql(
                store.database(),
                SparqlOptions.DEFAULTS.withFetcher(new Fetcher(List.of(root + "/open/")))),
            ServerOptions.onPort(0))) {
      for (String url : List.of(root + "/closed", root + "/open/moved", file.toString())) {
        Map<String, String> requests =
            Map.of(
                "application/sparql-query", "SELECT * { SERVICE <" + url + "> { ?s ?p ?o } }",
                "application/sparql-update", "LOAD <" + url + ">",
                "application/ld+json",
                    "{\"@context\": \"" + url + "\", \"@id\": \"urn:a\", \"p\": 2}",
                "application/rdf+xml",
                    "<!DOCTYPE r [<!ENTITY e SYSTEM '"
                        + url
                        + "'>]><r:RDF xmlns:r='"
                        + Vocabulary.RDF
                        + "'><r:Description r:about='urn:a'><r:value>&e;</r:value></r:Description></r:RDF>");
        for (Map.Entry<String, String> request : requests.entrySet()) {
          String path = request.getKey().contains("sparql") ? "/sparql" : "/store?default";
          assertThat(
                  new Client(server)
                      .send("POST", path, request.getValue(), "Content-Type", request.getKey())
                      .statusCode())
              .as(request.getValue())
              .isIn(400, 403);
        }
      }
    } finally {
      other.stop(0);
    }
    assertThat(asked).isNotEmpty().containsOnly("/open/moved");
    assertThat(store.rows("SELECT ?o { ?s ?p ?o }")).containsExactly("1");
  }

  @Test
  void speaksTlsFromPemFiles(@TempDir Path folder) throws Exception {
    TestKeys keys = TestKeys.create(folder);
    ServerOptions.Tls tls = keys.files();
    Function<ServerOptions.Tls, Server> serve =
        files -> new Server(store.sparql(), TestKeys.options(files));
    try (Server server = serve.apply(tls);
        HttpClient client = HttpClient.newBuilder().sslContext(keys.trusting()).build()) {
      assertThat(
              client
                  .send(
                      HttpRequest.newBuilder(URI.create(server.url() + "/sparql")).build(),
                      HttpResponse.BodyHandlers.ofString())
                  .body())
          .contains("<https://127.0.0.1:", "SPARQL11Update");
    }
    assertThatThrownBy(
            () -> serve.apply(new ServerOptions.Tls(tls.certificate(), tls.certificate())))
        .hasMessageContaining("PKCS #8");
  }

  private Server serve(ServerOptions.Access access) {
    return new Server(store.sparql(), ServerOptions.onPort(0).with(access));
  }
}
