package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Requests as proxies of any make pass them on.
class ProxyTest {
  private static final String LOCAL = "HTTP/1.1\r\nHost: 127.0.0.1";
  private static final String PUBLIC = "HTTP/1.1\r\nHost: example.org";
  private static final ServerOptions.Access TOKEN =
      new ServerOptions.Access(false, "secret", false, List.of(), List.of());

  private final TestStore store = TestStore.of(":a :p 1 .");

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aRequestThatShowsAProxyIsNotTheOwners() throws Exception {
    try (Server server = new Server(store.sparql(), ServerOptions.onPort(0))) {
      List<String> heads = new ArrayList<>(List.of("HTTP/1.0", "HTTP/1.0\r\nHost: localhost"));
      for (String header :
          List.of("Forwarded", "X-Forwarded-For", "x-forwarded-prefix", "X-REAL-IP", "Via")) {
        heads.add(LOCAL + "\r\n" + header + ": 127.0.0.1");
      }
      for (String head : heads) {
        assertThat(ownersRequests(server, head))
            .allSatisfy(
                reply ->
                    assertThat(reply).contains(" 403 ", "--token-file", "--allow-proxy-writes"));
        assertThat(send(server, "GET /sparql?query=ASK%7B%7D", head, "", "")).contains(" 200 ");
      }
      assertThat(store.rows("SELECT ?o { ?s ?p ?o }")).containsExactly("1");
      assertAllowed(ownersRequests(server, LOCAL));
    }
  }

  @Test
  void withAPublicUrlNoRequestIsTheOwnersUnlessTheProxyIsToDecide() throws Exception {
    try (Server server = new Server(store.sparql(), behind("https://example.org/kg", false))) {
      for (String head : List.of(LOCAL, PUBLIC)) {
        assertThat(ownersRequests(server, head))
            .allSatisfy(reply -> assertThat(reply).contains(" 403 ", "--allow-proxy-writes"));
      }
    }
    try (Server server = new Server(store.sparql(), behind("https://example.org/kg", true))) {
      assertAllowed(ownersRequests(server, PUBLIC + "\r\nVia: 1.1 front"));
      assertAllowed(ownersRequests(server, "HTTP/1.0\r\nOrigin: https://example.org"));
      for (String head :
          List.of(
              PUBLIC + "\r\nOrigin: https://other.example", "HTTP/1.1\r\nHost: other.example")) {
        assertThat(ownersRequests(server, head))
            .allSatisfy(reply -> assertThat(reply).contains(" 403 "));
      }
    }
  }

  @Test
  void onlyThePublicOriginIsTheConsoles() throws Exception {
    try (Server server =
        new Server(store.sparql(), behind("HTTPS://Example.org:443/kg/", false).with(TOKEN))) {
      String withToken = "\r\nAuthorization: Bearer secret\r\nOrigin: ";
      assertAllowed(ownersRequests(server, LOCAL + withToken + "https://example.org"));
      assertAllowed(ownersRequests(server, LOCAL + withToken + "http://127.0.0.1"));
      for (String origin : List.of("http://example.org", "https://example.org:8443", "null")) {
        assertThat(ownersRequests(server, PUBLIC + withToken + origin))
            .allSatisfy(reply -> assertThat(reply).contains(" 403 "));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/kg", "/a/b", "/data", "/sparql"})
  void namesArePublicWhetherOrNotTheProxyTakesThePrefixOff(String prefix) throws Exception {
    String root = "https://example.org" + prefix;
    try (Server server = new Server(store.sparql(), behind(root, true))) {
      for (String kept : List.of("", prefix)) {
        Client client = new Client(server.url() + kept);
        assertThat(
                client
                    .send(
                        "PUT",
                        "/data/people",
                        "<#ada> <urn:x:p> 1 .",
                        "Content-Type",
                        "text/turtle")
                    .statusCode())
            .isEqualTo(201);
        assertThat(
                client
                    .get(
                        "/sparql?format=csv&query="
                            + Client.encode("SELECT ?s { GRAPH <data/people> { ?s ?p ?o } }"))
                    .body())
            .isEqualTo("s\r\n" + root + "/data/people#ada\r\n");
        assertThat(client.send("DELETE", "/data/people", "").statusCode()).isEqualTo(204);
        assertThat(
                client
                    .send(
                        "POST", "/store", "<urn:x:a> <urn:x:p> 1 .", "Content-Type", "text/turtle")
                    .headers()
                    .firstValue("Location")
                    .orElseThrow())
            .startsWith(root + "/store/");
        assertThat(client.get("/sparql").body()).contains("<" + root + "/sparql>");
        assertThat(client.get("/").body()).contains("<title>");
        assertThat(client.get("/console/console.js").statusCode()).isEqualTo(200);
      }
    }
  }

  @Test
  void aPrivateServerStaysSoUnderItsPrefixWhichLeadsToTheConsole() throws Exception {
    ServerOptions.Access closed =
        new ServerOptions.Access(false, "secret", true, List.of(), List.of());
    try (Server server =
        new Server(store.sparql(), behind("https://example.org/kg", false).with(closed))) {
      assertThat(new Client(server).get("/kg").headers().firstValue("Location"))
          .contains("https://example.org/kg/");
      assertThat(new Client(server).get("/kg/").statusCode()).isEqualTo(200);
      assertThat(new Client(server).get("/kg/store").statusCode()).isEqualTo(401);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example.org",
        "ftp://a",
        "http://",
        "http://u@a",
        "http://a:99999",
        "http://a/?x",
        "http://a/#x",
        "http://a/b c",
        "http://a/../b"
      })
  void aBadPublicUrlIsRefused(String url) {
    assertThatThrownBy(() -> PublicUrl.parse(url)).hasMessageContaining("'" + url + "' is not");
  }

  private static ServerOptions behind(String url, boolean mayWrite) {
    return ServerOptions.onPort(0).with(new ServerOptions.Proxy(PublicUrl.parse(url), mayWrite));
  }

  /// The replies to each kind of request that writes, lists or cancels.
  private static List<String> ownersRequests(Server server, String head) throws IOException {
    String triple = "<urn:x:b> <urn:x:p> 2 .";
    return List.of(
        send(
            server,
            "POST /update",
            head,
            "application/sparql-update",
            "INSERT DATA { " + triple + " }"),
        send(server, "POST /sparql", head, "application/x-www-form-urlencoded", "update=CLEAR+ALL"),
        send(server, "PUT /store?default", head, "text/turtle", triple),
        send(server, "POST /data", head, "text/turtle", triple),
        send(server, "DELETE /store?default", head, "", ""),
        send(
            server,
            "POST " + CypherRoute.PATH,
            head,
            "application/json",
            "{\"statement\": \"CREATE ()\"}"),
        send(server, "GET /queries", head, "", ""),
        send(server, "DELETE /queries/0", head, "", ""));
  }

  private static void assertAllowed(List<String> replies) {
    assertThat(replies.stream().map(reply -> reply.substring(9, 12)))
        .containsExactly("204", "204", "204", "201", "204", "202", "200", "404");
  }

  private static String send(Server server, String request, String head, String type, String body)
      throws IOException {
    return new Client(server)
        .raw(
            "%s %s\r\nContent-Type: %s\r\nContent-Length: %d\r\n\r\n%s"
                .formatted(request, head, type, body.length(), body));
  }
}
