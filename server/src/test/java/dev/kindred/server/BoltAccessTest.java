package dev.kindred.server;

import static dev.kindred.server.Drivers.assertFails;
import static dev.kindred.server.Drivers.one;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;

/// Who may do what through Neo4j's Java driver.
class BoltAccessTest {
  private static final String WRITE = "CREATE () RETURN 1";
  private static final String FORBIDDEN = "ClientError.Security.Forbidden";
  private static final String UNAUTHORIZED = "ClientError.Security.Unauthorized";

  private final TestStore store = TestStore.of("");

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void theTokenIsThePasswordInsideTls(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    ServerOptions options =
        TestKeys.options(TestKeys.create(folder).files())
            .with(new ServerOptions.Access(false, "secret", false, List.of(), List.of()))
            .with(new ServerOptions.Logs(log, null, Duration.ofSeconds(1)));
    try (Server server = new Server(store.sparql(), options);
        Driver driver = Drivers.open("neo4j+ssc", server, AuthTokens.none())) {
      assertThat(one(driver, "RETURN 1")).isEqualTo(1L);
      // Each logs the same connection off and on again.
      for (AuthToken auth :
          List.of(AuthTokens.basic("anyone", "secret"), AuthTokens.bearer("secret"))) {
        try (Session session = driver.session(Session.class, auth)) {
          assertThat(session.run(WRITE).consume().counters().nodesCreated()).isEqualTo(1);
        }
      }
      assertFails(() -> one(driver, WRITE), FORBIDDEN, "token");
      try (Session session = driver.session(Session.class, AuthTokens.basic("a", "secre"))) {
        assertFails(() -> session.run("RETURN 1"), UNAUTHORIZED, "token");
      }
    }
    assertThat(Files.readString(log))
        .contains("\"method\":\"RUN\",\"path\":\"bolt\",\"status\":200", "403", "401")
        .doesNotContain("secre");
  }

  @Test
  void aPrivateServerLetsNobodyInWithoutTheToken() {
    ServerOptions.Access access =
        new ServerOptions.Access(false, "secret", true, List.of(), List.of());
    try (Server server = new Server(store.sparql(), ServerOptions.onPort(0).with(access));
        Driver driver = Drivers.open(server)) {
      assertFails(driver::verifyConnectivity, UNAUTHORIZED, "token");
    }
  }

  @Test
  void writesAreRefusedWhereHttpRefusesThem() {
    assertOnlyReads(ServerOptions.onPort(0).with(ServerOptions.Access.READ_ONLY), "--read-only");
    assertOnlyReads(
        ServerOptions.onPort(0)
            .with(new ServerOptions.Proxy(PublicUrl.parse("https://graph.example"), false)),
        "--allow-proxy-writes");
  }

  private void assertOnlyReads(ServerOptions options, String words) {
    try (Server server = new Server(store.sparql(), options);
        Driver driver = Drivers.open(server)) {
      assertFails(() -> one(driver, WRITE), FORBIDDEN, words);
      assertThat(one(driver, "MATCH (n) RETURN count(n)")).isEqualTo(0L);
    }
  }

  @Test
  void aPageFromAnotherSiteGetsNoWebSocket() throws Exception {
    try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      assertThat(upgrade(server, "localhost", "http://localhost"))
          .startsWith("HTTP/1.1 101")
          .contains("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
      for (String origin : List.of("https://other.example", "http://localhost:81", "null")) {
        assertThat(upgrade(server, "localhost", origin))
            .startsWith("HTTP/1.1 403")
            .contains("--cors");
      }
      assertThat(upgrade(server, "rebound.example", "http://rebound.example"))
          .startsWith("HTTP/1.1 403");
    }
  }

  /// The key, and the answer to it, are those of RFC 6455's example.
  private static String upgrade(Server server, String host, String origin) throws Exception {
    return new Client(server)
        .raw(
            "GET /",
            String.join(
                "\r\n",
                "Host: " + host,
                "Origin: " + origin,
                "Upgrade: websocket",
                "Sec-WebSocket-Version: 13",
                "Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ=="));
  }
}
