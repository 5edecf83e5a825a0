package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import dev.kindred.rpc.WriterAddress;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.server.forward.Upstream;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Subscriber;
import dev.kindred.store.Transaction;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;

/// What a node does with writes as its writer comes and goes. The node here has an empty store of
/// its own, so that an answer shows which of the two gave it.
class ForwardingTest {
  private static final String TOKEN = "Bearer secret";
  private static final String INSERT = "INSERT DATA { <urn:a> <urn:p> 1 }";
  private static final String QUERY_API = "/db/neo4j/query/v2";
  private static final String DOWN = "writer (kindred serve --publish-to) is down";
  private static final String TRANSIENT = "TransientError.General.DatabaseUnavailable";
  private static final String COMMIT_FAILED = "DatabaseError.Transaction.TransactionCommitFailed";

  private final TestStore written = TestStore.of("");
  private final TestStore empty = TestStore.of("");
  private final Heard heard = new Heard();
  private Server writer = startWriter(options(0));
  private final Server node = new Server(empty.sparql(), options(0), null, heard);
  private final Client client = new Client(node);

  private static final class Heard implements Upstream {
    final AtomicInteger catchUps = new AtomicInteger();
    volatile WriterAddress address;
    volatile boolean hasHadWriter = true;
    volatile boolean catchesUp = true;
    volatile boolean isCurrent = true;

    @Override
    public Optional<WriterAddress> writer() {
      return Optional.ofNullable(address);
    }

    @Override
    public boolean hasHadWriter() {
      return hasHadWriter;
    }

    @Override
    public void requireCurrent() {
      if (!isCurrent) {
        throw new UnavailableException("The node is cut off");
      }
    }

    @Override
    public void catchUp() {
      catchUps.incrementAndGet();
      if (!catchesUp) {
        throw new UnavailableException("The node is behind");
      }
    }

    @Override
    public long version() {
      return 7;
    }
  }

  private static ServerOptions options(int port) {
    return ServerOptions.onPort(port)
        .with(new ServerOptions.Access(false, "secret", false, List.of(), List.of()));
  }

  private Server startWriter(ServerOptions options) {
    Server started = new Server(written.sparql(), options);
    heard.address = new WriterAddress(started.url(), "");
    return started;
  }

  @AfterEach
  void close() {
    node.close();
    writer.close();
    try (written;
        empty) {
      assertThat(empty.rows("SELECT * { ?s ?p ?o }")).isEmpty();
    }
  }

  private HttpResponse<String> post(String path, String type, String body) throws Exception {
    return client.send("POST", path, body, "Content-Type", type, "Authorization", TOKEN);
  }

  private HttpResponse<String> update(String text) throws Exception {
    return post("/update", "application/sparql-update", text);
  }

  private HttpResponse<String> cypher(String path, String text) throws Exception {
    return post(QUERY_API + path, "application/json", "{\"statement\": \"" + text + "\"}");
  }

  private String begin(String text) throws Exception {
    return "/tx/"
        + JsonParser.parseString(cypher("/tx", text).body())
            .getAsJsonObject()
            .getAsJsonObject("transaction")
            .get("id")
            .getAsString();
  }

  private List<Callable<HttpResponse<String>>> writesOverHttp() {
    return List.of(
        () -> update(INSERT),
        () -> post("/store?default", "text/turtle", "<urn:b> <urn:p> 1 ."),
        () -> cypher("", "CREATE (:A)"),
        () -> cypher(begin("RETURN 1") + "/commit", "CREATE (:A)"),
        () -> post("/gremlin", "application/json", "{\"gremlin\": \"g.addV('a')\"}"));
  }

  private Driver bolt() {
    return Drivers.open("bolt", node, AuthTokens.basic("any", "secret"));
  }

  private GremlinDrivers gremlin() {
    return GremlinDrivers.open(node, all -> all.credentials("any", "secret"));
  }

  private int triples() {
    return written.rows("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }").size();
  }

  @Test
  void eachWriteOverHttpReachesTheWriterAndTheNodeCatchesUp() throws Exception {
    for (var write : writesOverHttp()) {
      int before = triples();
      heard.catchUps.set(0);
      assertThat(write.call().statusCode()).isBetween(200, 204);
      assertThat(triples()).isGreaterThan(before);
      assertThat(heard.catchUps).hasValue(1);
    }
    assertThat(cypher("", "MATCH (n) RETURN count(n)").body()).contains("[[0]]");
    assertThat(update("INSERT NONSENSE").body()).containsIgnoringCase("line 1");
    assertThat(cypher("", "UNWIND range(1, 50000) AS i CREATE (:B) RETURN i").body())
        .contains("[1],[2]", "[50000]]", "bookmarks");
  }

  @Test
  void aWriteMeansWhatItWouldAtTheNode() throws Exception {
    ServerOptions behindProxy =
        options(0).with(new ServerOptions.Proxy(PublicUrl.parse("https://example.org/kg"), false));
    try (Server proxied = new Server(empty.sparql(), behindProxy, null, heard)) {
      Client far = new Client(proxied);
      String form = "update=" + Client.encode("INSERT DATA { <a> <urn:p> 'é & 100%' }");
      String[] asForm = {
        "Content-Type", "application/x-www-form-urlencoded", "Authorization", TOKEN
      };
      assertThat(far.send("POST", "/kg/sparql", form, asForm).statusCode()).isEqualTo(204);
      assertThat(written.rows("SELECT * { <https://example.org/kg/a> ?p 'é & 100%' }")).hasSize(1);

      // This is too long to be kept in memory.
      String upload =
          IntStream.range(0, 40_000)
              .mapToObj(number -> "<urn:subject:" + number + "> <urn:p> " + number + " .\n")
              .collect(Collectors.joining());
      String[] asTurtle = {"Content-Type", "text/turtle", "Authorization", TOKEN};
      assertThat(far.send("PUT", "/kg/store/g", upload, asTurtle).statusCode()).isEqualTo(201);
      assertThat(
              written.rows(
                  "SELECT (COUNT(*) AS ?n) { GRAPH <https://example.org/kg/store/g> { ?s ?p ?o } }"))
          .singleElement()
          .asString()
          .contains("40000");
      assertThat(
              far.send("POST", "/store", "<urn:a> <urn:p> 1 .", asTurtle)
                  .headers()
                  .firstValue("Location"))
          .get()
          .asString()
          .startsWith("https://example.org/kg/store/");
      assertThat(far.send("DELETE", "/store/g", "", asTurtle).statusCode()).isEqualTo(204);
      assertThat(far.send("DELETE", "/store/g", "", asTurtle).statusCode()).isEqualTo(404);
    }
  }

  @Test
  void theNodeChecksRightsItself() throws Exception {
    String[] asUpdate = {"Content-Type", "application/sparql-update"};
    assertThat(client.send("POST", "/update", INSERT, asUpdate).statusCode()).isEqualTo(401);
    assertThat(client.send("DELETE", "/store?default", "").statusCode()).isEqualTo(401);
    String open = begin("CREATE (:A)");
    assertThat(client.send("POST", QUERY_API + open + "/commit", "").statusCode()).isEqualTo(401);
    assertThat(client.send("DELETE", QUERY_API + open, "", "Authorization", TOKEN).statusCode())
        .isEqualTo(202);
    String reading = "{\"accessMode\": \"READ\"}";
    String id =
        post(QUERY_API + "/tx", "application/json", reading)
            .body()
            .replaceAll("(?s).*\"id\":\"([^\"]+).*", "$1");
    assertThat(cypher("/tx/" + id, "CREATE (:A)").body()).contains("AccessMode");
    try (Driver anonymous = Drivers.open(node)) {
      Drivers.assertFails(
          () -> Drivers.one(anonymous, "CREATE (:A)"), "ClientError.Security.Forbidden", "token");
    }
    assertThat(triples()).isZero();
  }

  @Test
  void withNoWriterReadsGoOnAndWritesAreRefusedByName() throws Exception {
    heard.address = null;
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(503);
      assertThat(reply.body()).contains(DOWN, "Nothing was written");
      assertThat(reply.headers().firstValue("Retry-After")).contains("1");
    }
    assertThat(cypher(begin("RETURN 1") + "/commit", "RETURN 2").statusCode()).isEqualTo(202);
    try (Driver driver = bolt();
        GremlinDrivers gremlin = gremlin()) {
      assertThat(Drivers.one(driver, "MATCH (n) RETURN count(n)")).isEqualTo(0L);
      Drivers.assertFails(() -> Drivers.one(driver, "CREATE (:A)"), TRANSIENT, DOWN);
      var transaction = gremlin.g().tx();
      assertThat(transaction.<GraphTraversalSource>begin().V().count().next()).isZero();
      transaction.commit();
      GremlinDrivers.assertFails(() -> gremlin.g().addV("a").iterate(), 596, DOWN);
    }
    heard.hasHadWriter = false;
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(403);
      assertThat(reply.body()).contains("--publish-to", "kindred publish");
    }
    assertThat(triples()).isZero();
  }

  @Test
  void aWriterThatHasRestartedIsFoundOnNewLinks() throws Exception {
    try (Driver driver = bolt();
        Session session = driver.session()) {
      assertThat(update(INSERT).statusCode()).isEqualTo(204);
      var transaction = session.beginTransaction();
      transaction.run("CREATE (:Lost)").consume();
      writer.close();
      assertThat(update(INSERT).body()).contains("cannot be reached", "Nothing was written");
      writer = startWriter(options(URI.create(heard.address.url()).getPort()));
      Drivers.assertFails(transaction::commit, TRANSIENT, "rolled back");
      assertThat(update(INSERT).statusCode()).isEqualTo(204);
      assertThat(triples()).isEqualTo(1);
    }
  }

  /// Has the node lose its writer while a write waits there, and returns what the client hears.
  private <T> T losingTheWriter(Callable<T> write) throws Exception {
    WriterAddress address = heard.address;
    try (Transaction _ = written.database().store().begin()) {
      FutureTask<T> outcome = new FutureTask<>(write);
      Thread.ofVirtual().start(outcome);
      Client.await(written.database().store()::hasWaitingWriter);
      heard.address = null;
      T result = outcome.get(30, TimeUnit.SECONDS);
      Client.await(() -> !written.database().store().hasWaitingWriter());
      return result;
    } finally {
      heard.address = address;
    }
  }

  @Test
  void aWriteWhoseWriterIsLostHasAnUnknownOutcome() throws Exception {
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = losingTheWriter(write);
      assertThat(reply.statusCode()).isEqualTo(500);
      assertThat(reply.body()).contains("outcome is unknown");
    }
    // What cannot have committed may be tried again.
    assertThat(losingTheWriter(() -> cypher("/tx", "CREATE (:A)")).statusCode()).isEqualTo(503);
    try (Driver driver = bolt();
        Session session = driver.session();
        GremlinDrivers gremlin = gremlin()) {
      losingTheWriter(
          Executors.callable(
              () ->
                  Drivers.assertFails(
                      () -> session.run("CREATE (:A)").consume(),
                      COMMIT_FAILED,
                      "outcome is unknown")));
      losingTheWriter(
          Executors.callable(
              () ->
                  Drivers.assertFails(
                      () -> Drivers.one(driver, "CREATE (:A)"), TRANSIENT, "rolled back")));
      losingTheWriter(
          Executors.callable(
              () ->
                  GremlinDrivers.assertFails(
                      () -> gremlin.g().addV("a").iterate(), 500, "outcome is unknown")));
    }
  }

  @Test
  void aNodeThatIsCutOffFromTheOthersSendsNothingOn() throws Exception {
    heard.isCurrent = false;
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(503);
      assertThat(reply.body()).contains("cut off");
    }
    assertThat(triples()).isZero();
  }

  @Test
  void aNodeThatCannotCatchUpNeitherShowsAWriteNorInvitesItAgain() throws Exception {
    heard.catchesUp = false;
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(500);
      assertThat(reply.body()).contains("was committed");
    }
    int committed = triples();
    try (Driver driver = bolt();
        Session session = driver.session();
        GremlinDrivers gremlin = gremlin()) {
      Drivers.assertFails(() -> Drivers.one(driver, "CREATE (:A) RETURN 1"), TRANSIENT, "behind");
      assertThat(triples()).isEqualTo(committed);
      Drivers.assertFails(
          () -> session.run("CREATE (:A)").consume(), COMMIT_FAILED, "was committed");
      GremlinDrivers.assertFails(() -> gremlin.g().addV("a").iterate(), 500, "was committed");
    }
    // A bookmark from a node that is further on is waited for.
    for (var status : Map.of("7", 202, "8", 503, "writer:1", 503).entrySet()) {
      String body =
          "{\"statement\": \"RETURN 1\", \"bookmarks\": [\"kindred:" + status.getKey() + "\"]}";
      assertThat(post(QUERY_API, "application/json", body).statusCode())
          .isEqualTo(status.getValue());
    }
  }

  @Test
  void whatTheClusterHasNotConfirmedIsNeitherShownNorInvitedAgain() throws Exception {
    written
        .database()
        .store()
        .subscribe(
            new Subscriber() {
              @Override
              public void await(long commit) {
                throw UnconfirmedWriteException.atWriter("Two nodes are away");
              }
            });
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(500);
      assertThat(reply.body()).contains("do not repeat it");
    }
    // A transaction at the writer would see those writes, and its client then miss them here.
    String earlier = "has not confirmed the writes before it";
    assertThat(cypher("/tx", "CREATE (:A)").body()).contains(TRANSIENT, earlier);
    try (Driver driver = bolt();
        Session session = driver.session();
        GremlinDrivers gremlin = gremlin()) {
      Drivers.assertFails(
          () -> session.run("CREATE (:A)").consume(), COMMIT_FAILED, "do not repeat it");
      Drivers.assertFails(() -> Drivers.one(driver, "CREATE (:A) RETURN 1"), TRANSIENT, earlier);
      GremlinDrivers.assertFails(() -> gremlin.g().addV("a").iterate(), 500, "do not repeat it");
      GremlinDrivers.assertFails(
          () -> gremlin.g().tx().<GraphTraversalSource>begin().addV("a").iterate(), 596, earlier);
    }
  }

  @Test
  void aForwardedWriteIsNotForwardedAgain() throws Exception {
    heard.address = new WriterAddress(node.url(), "");
    for (var write : writesOverHttp()) {
      HttpResponse<String> reply = write.call();
      assertThat(reply.statusCode()).isEqualTo(503);
      assertThat(reply.body()).contains("leads to a node");
    }
    try (Driver driver = bolt();
        GremlinDrivers gremlin = gremlin()) {
      Drivers.assertFails(() -> Drivers.one(driver, "CREATE (:A)"), TRANSIENT, "leads to a node");
      GremlinDrivers.assertFails(() -> gremlin.g().addV("a").iterate(), 596, "leads to a node");
    }
  }

  @Test
  void onlyTheAnnouncedCertificateIsTrusted(@TempDir Path own, @TempDir Path other)
      throws Exception {
    ServerOptions.Tls files = TestKeys.create(own).files();
    writer.close();
    writer = startWriter(TestKeys.options(files).with(options(0).access()));
    heard.address =
        new WriterAddress(
            writer.url(), Files.readString(TestKeys.create(other).files().certificate()));
    assertThat(update(INSERT).body()).contains("certificate", "Nothing was written");
    heard.address = new WriterAddress(writer.url(), Files.readString(files.certificate()));
    try (Driver driver = bolt()) {
      for (long round = 1; round <= 3; round++) {
        assertThat(update(INSERT).statusCode()).isEqualTo(204);
        assertThat(Drivers.one(driver, "CREATE (:A) WITH 1 AS one MATCH (a:A) RETURN count(a)"))
            .isEqualTo(round);
      }
    }
  }
}
