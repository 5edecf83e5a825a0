package dev.kindred.server;

import static dev.kindred.server.GremlinDrivers.assertFails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.structure.Transaction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Who may do what at `/gremlin`.
class GremlinAccessTest {
  private static final String WRITE = "g.addV('a').count()";
  private static final String READ = "g.V().count()";

  private final TestStore store = TestStore.of("");

  @AfterEach
  void close() {
    store.close();
  }

  private static ServerOptions withToken(boolean privateReads, String... origins) {
    return ServerOptions.onPort(0)
        .with(new ServerOptions.Access(false, "secret", privateReads, List.of(origins), List.of()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTokenIsTheDriversPassword(boolean privateReads, @TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    ServerOptions options =
        withToken(privateReads).with(new ServerOptions.Logs(log, log, Duration.ZERO));
    try (Server server = new Server(store.sparql(), options);
        GremlinDrivers owner = GremlinDrivers.open(server, all -> all.credentials("a", "secret"));
        GremlinDrivers other = GremlinDrivers.open(server, all -> all.credentials("a", "secre"))) {
      // More than a connection runs at once, all sent before the challenge is answered.
      var client = owner.cluster().connect();
      var writes = IntStream.range(0, 20).mapToObj(_ -> client.submit(WRITE).all()).toList();
      for (var write : writes) {
        assertThat(write.get(30, TimeUnit.SECONDS)).hasSize(1);
      }
      Transaction transaction = owner.g().tx();
      transaction.<GraphTraversalSource>begin().addV("a").iterate();
      transaction.commit();

      assertFails(() -> other.g().addV("a").iterate(), 401, "token");
      assertFails(() -> other.g().V().drop().iterate(), 401, "token");
      if (privateReads) {
        assertFails(() -> other.g().V().count().next(), 401, "token");
      }
      assertThat((privateReads ? owner : other).g().V().count().next()).isEqualTo(21);
    }
    assertThat(Files.readString(log))
        .contains("\"method\":\"COMMIT\",\"path\":\"/gremlin\",\"status\":200", "401", "addV")
        .doesNotContain("secre", Base64.getEncoder().encodeToString("\0a\0secret".getBytes(UTF_8)));
  }

  @Test
  void aClientWithNoPasswordReadsOnAndItsWritesEnd() throws Exception {
    ServerOptions options = withToken(false);
    options =
        options.with(options.limits().withConnections(Duration.ofHours(1), Duration.ofSeconds(1)));
    try (Server server = new Server(store.sparql(), options);
        GremlinSocket socket = new GremlinSocket(server)) {
      assertThat(socket.ask(WRITE).code()).isEqualTo(407);
      assertThat(socket.ask(READ).data()).isEqualTo("[0]");
      assertThat(socket.ask(WRITE).code()).isEqualTo(401);
      assertThat(socket.ask(READ).data()).isEqualTo("[0]");
    }
  }

  @Test
  void aHeaderServesAsWellAndAListedSiteNeedsIt() throws Exception {
    String site = "https://app.example";
    try (Server server = new Server(store.sparql(), withToken(true, site));
        GremlinSocket socket =
            new GremlinSocket(server, "Authorization: Bearer secret", "Origin: " + site)) {
      assertThat(socket.ask(WRITE).code()).isEqualTo(200);
      assertThat(post(server, READ).statusCode()).isEqualTo(401);
      assertThat(new Client(server).raw("POST /gremlin", "Host: localhost\r\nUpgrade: websocket"))
          .startsWith("HTTP/1.1 401");
      HttpResponse<String> reply =
          post(server, WRITE, "Authorization", "Bearer secret", "Origin", site);
      assertThat(reply.statusCode()).isEqualTo(200);
      assertThat(reply.headers().firstValue("Access-Control-Allow-Origin")).hasValue(site);
    }
  }

  @Test
  void writesAreRefusedWhereOtherRoutesRefuseThem() throws Exception {
    ServerOptions plain = ServerOptions.onPort(0);
    assertOnlyReads(plain.with(ServerOptions.Access.READ_ONLY), "--read-only", "Accept", "*/*");
    assertOnlyReads(plain, "--allow-proxy-writes", "X-Forwarded-For", "192.0.2.1");
    assertOnlyReads(
        plain.with(new ServerOptions.Proxy(PublicUrl.parse("https://graph.example"), false)),
        "--public-url",
        "Origin",
        "https://graph.example");
    assertOnlyReads(
        plain.with(new ServerOptions.Access(false, null, false, List.of("*"), List.of())),
        "other.example",
        "Origin",
        "https://other.example");
  }

  private void assertOnlyReads(ServerOptions options, String words, String header, String value)
      throws Exception {
    try (Server server = new Server(store.sparql(), options);
        GremlinSocket socket = new GremlinSocket(server, header + ": " + value)) {
      for (String write : List.of(WRITE, "g.inject(1).local(__.addV('a'))")) {
        socket.ask(write).assertFails(403, words);
        assertThat(post(server, write, header, value).body()).contains(words, "403");
      }
      socket.ask(WRITE, "\"session\": \"s\"").assertFails(403, words);
      assertThat(socket.ask(READ).data()).isEqualTo("[0]");
      assertThat(post(server, READ, header, value).statusCode()).isEqualTo(200);
    }
  }

  @Test
  void aPageFromAnotherSiteGetsNothing() throws Exception {
    try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      for (String origin : List.of("https://other.example", "http://127.0.0.1:81", "null")) {
        assertThatThrownBy(() -> new GremlinSocket(server, "Origin: " + origin).close())
            .hasMessageContaining("403");
        assertThat(post(server, READ, "Origin", origin).statusCode()).isEqualTo(403);
      }
      assertThat(
              new Client(server).raw("GET /gremlin", "Host: rebound.example\r\nUpgrade: websocket"))
          .startsWith("HTTP/1.1 403");
      assertThat(post(server, WRITE, "Origin", server.url()).statusCode()).isEqualTo(200);
    }
  }

  private static HttpResponse<String> post(Server server, String text, String... headers)
      throws Exception {
    return new Client(server).send("POST", "/gremlin", "{\"gremlin\": \"" + text + "\"}", headers);
  }
}
