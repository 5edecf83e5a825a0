package dev.kindred.server;

import static dev.kindred.server.Browser.run;
import static dev.kindred.server.Browser.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;

/// A server behind nginx on loopback, at the path `/kg`.
class NginxTest {
  @RegisterExtension static final SharedBrowser SHARED = new SharedBrowser();

  private static final String INSERT = "INSERT DATA { <urn:x:b> <urn:x:p> 'written' }";
  private static final String[] OWNER = {"Authorization", "Bearer secret"};

  enum Setup {
    /// Nothing but `proxy_pass`, which takes the prefix off.
    BARE,
    /// The block in the docs, which leaves it on.
    DOCUMENTED
  }

  private final TestStore store =
      TestStore.of(
          IntStream.range(0, 500)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(",", ":a a :Thing ; :name 'Ada' ; :n ", " .")));

  @TempDir private Path folder;
  private Server server;
  private Process nginx;
  private Client front;

  @AfterEach
  void stop() throws InterruptedException {
    if (nginx != null) {
      nginx.destroyForcibly().waitFor();
    }
    if (server != null) {
      server.close();
    }
    store.close();
  }

  @ParameterizedTest
  @EnumSource
  void aServerThatKnowsNothingOfTheProxyTakesNoWrite(Setup setup) throws Exception {
    // The documented block leaves the prefix on, and this server knows of none.
    start(setup, setup == Setup.BARE ? "/kg" : "", false, null, false);
    assertRefused(403, "--allow-proxy-writes");
  }

  @ParameterizedTest
  @EnumSource
  void withAPublicUrlOnlyTheTokenWrites(Setup setup) throws Exception {
    start(setup, "/kg", true, "secret", false);
    assertRefused(401, "token");
    assertThat(
            front
                .send(
                    "PUT",
                    "/store/people",
                    "<#ada> <urn:x:p> 1 .",
                    "Content-Type",
                    "text/turtle",
                    OWNER[0],
                    OWNER[1])
                .statusCode())
        .isEqualTo(201);
    assertThat(store.rows("SELECT ?g { GRAPH ?g { ?s ?p ?o } }"))
        .containsExactly("<" + front.url() + "/store/people>");
  }

  @Test
  void theFlagThatTheRefusalNamesLetsWritesThrough() throws Exception {
    start(Setup.BARE, "/kg", false, null, true);
    assertThat(
            front
                .send("POST", "/update", INSERT, "Content-Type", "application/sparql-update")
                .statusCode())
        .isEqualTo(204);
    assertThat(store.rows("SELECT ?o { :b :p ?o }")).containsExactly("\"written\"");
  }

  @ParameterizedTest
  @EnumSource
  void aCutAnswerIsAnErrorAndAWholeOneIsNot(Setup setup) throws Exception {
    start(setup, "/kg", true, "secret", false);
    String rows = "{ ?a :n ?b . ?c :n ?d FILTER(?b < 100) }";
    assertThat(
            front
                .get("/sparql?format=csv&query=" + Client.encode("SELECT * " + rows))
                .body()
                .lines())
        .hasSize(50_001);
    String stalling =
        "SELECT * { "
            + rows
            + " UNION { ?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h FILTER(?b + ?d + ?f + ?h < 0) } }";
    try (HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
      for (String limit : List.of("", "&timeout=1")) {
        HttpResponse<InputStream> reply =
            http.send(
                HttpRequest.newBuilder(
                        URI.create(
                            front.url()
                                + "/sparql?format=csv&query="
                                + Client.encode(stalling)
                                + limit))
                    .build(),
                HttpResponse.BodyHandlers.ofInputStream());
        assertThat(reply.statusCode()).isEqualTo(200);
        if (limit.isEmpty()) {
          String id =
              JsonParser.parseString(front.get("/queries", OWNER).body())
                  .getAsJsonArray()
                  .asList()
                  .getLast()
                  .getAsJsonObject()
                  .get("id")
                  .getAsString();
          assertThat(front.send("DELETE", "/queries/" + id, "", OWNER).statusCode()).isEqualTo(204);
        }
        assertThatThrownBy(() -> reply.body().transferTo(OutputStream.nullOutputStream()))
            .isInstanceOf(IOException.class);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theConsoleWorksUnderThePrefix(Setup setup) throws Exception {
    start(setup, "/kg", true, "secret", false);
    ChromeDriver browser = SHARED.browser();
    browser.get(front.url());
    Client.await(() -> text(browser, ".CodeMirror").contains("GROUP BY"));
    run(browser, INSERT);
    Client.await(() -> text(browser, "#results").contains("needs the server's bearer token"));
    browser.findElement(By.id("token")).sendKeys("secret", Keys.TAB);
    run(browser, INSERT);
    Client.await(() -> text(browser, "#results").contains("committed"));
    browser.findElement(By.cssSelector("[data-view=schema]")).click();
    Client.await(() -> text(browser, "#schema").contains(":p"));
    run(browser, "SELECT * { ?s <urn:x:p> ?o }");
    Client.await(() -> text(browser, "#results").contains("written"));
    Files.write(
        Path.of("target", "console-" + setup + ".png"), browser.getScreenshotAs(OutputType.BYTES));
    browser.findElement(By.id("explain")).click();
    Client.await(() -> text(browser, "#plan").contains("predicted"));
    browser.findElement(By.cssSelector("option[value=cypher]")).click();
    run(browser, "CREATE (:New)");
    Client.await(() -> text(browser, "#results").contains("nodesCreated: 1"));
    ConsolePage page = new ConsolePage(browser);
    page.draw("sparql", "DESCRIBE <urn:x:b>");
    page.click("b");
    page.await(".inspector", "It has no neighbours");
    browser.findElement(By.id("search")).sendKeys("ad", Keys.ENTER);
    page.await(".inspector", "Ada");
    page.draw("gremlin", "g.V().hasLabel('New')");
    page.press("Share");
    assertThat(browser.findElement(By.cssSelector("#link input")).getDomProperty("value"))
        .startsWith(front.url() + "/#lang=gremlin&query=g.V");
    assertThat(browser.manage().logs().get("browser").getAll().stream().map(Object::toString))
        .singleElement()
        .asString()
        .contains("401");
  }

  private void assertRefused(int status, String advice) throws Exception {
    for (HttpResponse<String> reply :
        List.of(
            front.send("POST", "/update", INSERT, "Content-Type", "application/sparql-update"),
            front.send("PUT", "/store?default", "", "Content-Type", "text/turtle"),
            front.send("DELETE", "/store?default", ""),
            front.send("POST", CypherRoute.PATH, "{\"statement\": \"CREATE ()\"}"),
            front.get("/queries"),
            front.send("DELETE", "/queries/1", ""))) {
      assertThat(reply.statusCode() + " " + reply.body()).startsWith(status + " ").contains(advice);
    }
    assertThat(
            front
                .get(
                    "/sparql?format=csv&query="
                        + Client.encode("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"))
                .body())
        .isEqualTo("n\r\n502\r\n");
  }

  private void start(Setup setup, String prefix, boolean isPublic, String token, boolean mayWrite)
      throws Exception {
    String program = Browser.program("nginx").toString();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
      front = new Client("http://127.0.0.1:" + port + prefix);
      server =
          new Server(
              store.sparql(),
              ServerOptions.onPort(0)
                  .with(new ServerOptions.Access(false, token, false, List.of(), List.of()))
                  .with(
                      new ServerOptions.Proxy(
                          isPublic ? PublicUrl.parse(front.url()) : null, mayWrite)));
    }
    String location =
        setup == Setup.BARE
            ? "location /kg/ { proxy_pass http://127.0.0.1:7878/; }"
            : Files.readString(Path.of("..", "docs", "operating.md"))
                .split("```nginx\n", -1)[1]
                .split("```", -1)[0];
    Files.writeString(
        folder.resolve("nginx.conf"),
        """
        daemon off; master_process off; pid pid; events {}
        http {
          access_log off; client_body_temp_path body; proxy_temp_path proxy;
          fastcgi_temp_path other; uwsgi_temp_path other; scgi_temp_path other;
          server { listen 127.0.0.1:%d; %s }
        }
        """
            .formatted(
                port,
                location.replace("http://127.0.0.1:7878", server.url()).replace("/kg", prefix)));
    Path log = folder.resolve("log");
    nginx =
        new ProcessBuilder(program, "-p", folder + "/", "-c", "nginx.conf", "-e", log.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    Client.await(
        () -> {
          assertThat(nginx.isAlive()).as(Files.readString(log)).isTrue();
          try {
            return front.get("/health").statusCode() == 200;
          } catch (ConnectException _) {
            return false;
          }
        });
  }
}
