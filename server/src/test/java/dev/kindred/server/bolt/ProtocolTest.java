package dev.kindred.server.bolt;

import static dev.kindred.server.bolt.Wire.BEGIN;
import static dev.kindred.server.bolt.Wire.COMMIT;
import static dev.kindred.server.bolt.Wire.HELLO;
import static dev.kindred.server.bolt.Wire.LOGON;
import static dev.kindred.server.bolt.Wire.PULL_ALL;
import static dev.kindred.server.bolt.Wire.RESET;
import static dev.kindred.server.bolt.Wire.handshake;
import static dev.kindred.server.bolt.Wire.message;
import static dev.kindred.server.bolt.Wire.pull;
import static dev.kindred.server.bolt.Wire.run;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// The protocol's states and the server's limits, on the wire.
class ProtocolTest {
  private static final String ENDLESS =
      "UNWIND range(1, 10000) AS a UNWIND range(1, 10000) AS b UNWIND range(1, 10000) AS c ";
  private static final String ENDLESS_ROWS = ENDLESS + "RETURN a, b, c, '" + "x".repeat(999) + "'";
  private static final String COUNT = "MATCH (n) RETURN count(n)";
  private static final Duration BRIEF = Duration.ofMillis(200);
  private static final Duration LONG = Duration.ofMinutes(5);
  private static final ServerOptions USUAL = ServerOptions.onPort(0);

  private final TestStore store = TestStore.of("");
  private final HttpClient http = HttpClient.newHttpClient();
  private final List<Wire> wires = new ArrayList<>();
  private Server server;

  @AfterEach
  void close() throws IOException {
    for (Wire wire : wires) {
      wire.close();
    }
    http.shutdownNow();
    server.close();
    store.close();
  }

  private Wire serve(ServerOptions options) throws IOException {
    server = new Server(store.sparql(), options);
    return connect();
  }

  private Wire connect() throws IOException {
    wires.add(Wire.loggedOn(server));
    return wires.getLast();
  }

  private Wire open() throws IOException {
    wires.add(new Wire(server));
    return wires.getLast();
  }

  private void awaitMetric(String line) throws Exception {
    HttpRequest request = HttpRequest.newBuilder(URI.create(server.url() + "/metrics")).build();
    await(() -> http.send(request, HttpResponse.BodyHandlers.ofString()).body().contains(line));
  }

  private static void await(Callable<Boolean> condition) throws Exception {
    long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
    while (!condition.call()) {
      assertThat(System.nanoTime()).isLessThan(end);
      Thread.sleep(10);
    }
  }

  @Test
  void theClientsFirstServedVersionIsChosen() throws Exception {
    serve(USUAL);
    Map<String, Integer> chosen =
        Map.of(
            "000001FF0008080500020404", 0x0405,
            "00000005", 0x0005,
            "0001080500020404", 0x0404,
            "0000030400000003", 0);
    for (Map.Entry<String, Integer> each : chosen.entrySet()) {
      Wire wire = open();
      for (byte one : handshake(each.getKey())) {
        wire.send(new byte[] {one});
      }
      assertThat(wire.input.readInt()).isEqualTo(each.getValue());
    }
  }

  @Test
  void version44HasTheOlderStructures() throws Exception {
    serve(USUAL);
    Wire wire = open().send(handshake("00000404"), HELLO);
    assertThat(wire.input.readInt()).isEqualTo(0x0404);
    Map<String, Object> time = Map.of("t", ZonedDateTime.parse("1970-01-01T02:15+01:00"));
    wire.send(message(0x10, "CREATE (n) RETURN $t, n", time, Map.of()), PULL_ALL).succeeds(2);
    // 8,100 local seconds and an offset of 3,600, and then a node of three fields.
    assertThat(HexFormat.of().formatHex(wire.bytes())).startsWith("b17192b346c91fa400c90e10b34e");
  }

  @Test
  void nothingRunsBeforeLoggingOn() throws Exception {
    Wire wire = serve(USUAL);
    wire.send(message(0x54, 1L), message(0x6B), run("CREATE ()"), PULL_ALL).succeeds(2);
    assertThat(wire.fails("Request.Invalid", "logs on").fails("Request.Invalid", "").input.read())
        .isEqualTo(-1);
    assertThat(connect().one(COUNT)).isEqualTo(0L);
  }

  @Test
  void afterAFailureAllIsIgnoredUntilReset() throws Exception {
    Wire wire = serve(USUAL);
    wire.send(BEGIN, run("CREATE ()"), PULL_ALL, run("RETURN ("), PULL_ALL, COMMIT);
    wire.succeeds(3).fails("SyntaxError", "").ignores().ignores().send(RESET).success();
    // A failure that was never pulled must still stop the commit.
    wire.send(BEGIN, run("CREATE ()"), run("UNWIND [1, 0] AS n RETURN 1 / n"), COMMIT).succeeds(2);
    Unpacker.Structure reply = wire.reply();
    assertThat(reply.toString() + wire.reply()).contains("ArithmeticError");
    wire.send(RESET).success();
    for (byte[] misplaced : List.of(COMMIT, PULL_ALL, HELLO, LOGON, message(0x55))) {
      wire.send(misplaced).fails("Request.Invalid", "").send(RESET).success();
    }
    assertThat(wire.one(COUNT)).isEqualTo(0L);
  }

  @Test
  void rowsComeOnlyAsTheyArePulled() throws Exception {
    Wire wire = serve(USUAL);
    wire.send(run("UNWIND range(1, 5) AS n RETURN n"), pull(1)).success();
    assertThat(wire.reply().fields()).containsExactly(List.of(1L));
    assertThat(wire.success()).isEqualTo(Map.of("has_more", true));
    wire.send(message(0x2F, Map.of("n", 3L)), pull(9)).success();
    assertThat(wire.reply().fields()).containsExactly(List.of(5L));
    assertThat(wire.success().get("type")).isEqualTo("r");
  }

  @Test
  void resetAndLeavingCancelAndRollBack() throws Exception {
    Wire wire = serve(USUAL.with(new ServerOptions.Transactions(LONG, LONG)));
    byte[] slow = run(ENDLESS + "RETURN sum(a + b + c)");
    wire.send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3).send(slow, PULL_ALL, COMMIT, RESET);
    wire.fails("Terminated", "reset").ignores().ignores().success();
    wire.send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3).send(slow, PULL_ALL).close();
    assertThat(connect().one("CREATE () WITH 1 AS one " + COUNT)).isEqualTo(1L);
    awaitMetric("kindred_queries_running 0");
  }

  @Test
  void aClientThatStopsReadingLosesItsWorker() throws Exception {
    Wire asksForNone =
        serve(
            USUAL.with(
                USUAL
                    .limits()
                    .withQueries(null, 1 << 28)
                    .withConnections(BRIEF.multipliedBy(3), LONG)));
    Wire hasWritten = connect();
    hasWritten.send(run("CREATE () RETURN 7")).success();
    asksForNone.send(run(ENDLESS_ROWS)).success();
    connect().send(run(ENDLESS_ROWS), PULL_ALL).success();
    connect().send(new byte[] {0, 9, 1});
    awaitMetric("kindred_bolt_connections 2");
    awaitMetric("kindred_queries_running 0");
    asksForNone.send(PULL_ALL).fails("TransactionTimedOut", "--idle-timeout");
    assertThat(hasWritten.send(PULL_ALL).reply().fields()).containsExactly(List.of(7L));
  }

  @Test
  void unreadRowsAndLongRequestsAreBounded() throws Exception {
    Wire wire =
        serve(USUAL.with(USUAL.limits().withQueries(LONG, 4 << 20).withRequests(1 << 20, 9)));
    wire.send(BEGIN, run(ENDLESS_ROWS), run("RETURN 1")).succeeds(2);
    wire.fails("MemoryPoolOutOfMemoryError", "not been read").send(RESET).success();
    wire.send(run("RETURN 1" + " ".repeat(2 << 20)), PULL_ALL);
    wire.fails("Request.Invalid", "--max-query-size").ignores().send(RESET).success();
    assertThat(wire.one("RETURN 1" + " ".repeat(1 << 17))).isEqualTo(1L);
  }

  @Test
  void anIdleWriterGivesWayOnlyWhenAnotherWaits() throws Exception {
    Wire idle = serve(USUAL.with(new ServerOptions.Transactions(LONG, BRIEF)));
    idle.send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3);
    Thread.sleep(2 * BRIEF.toMillis());
    assertThat(idle.one(COUNT)).isEqualTo(1L);
    assertThat(connect().one("CREATE () WITH 1 AS one " + COUNT)).isEqualTo(1L);
    idle.send(COMMIT).fails("TransientError", "--idle-writer");
  }

  @Test
  void anIdleTransactionTimesOut() throws Exception {
    Wire idle = serve(USUAL.with(new ServerOptions.Transactions(BRIEF, LONG)));
    idle.send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3);
    awaitMetric("kindred_transactions_open 0");
    idle.send(COMMIT).fails("TransactionTimedOut", "--idle-transaction").send(RESET).success();
    assertThat(idle.one(COUNT)).isEqualTo(0L);
  }

  @Test
  void theWriterCommitsWhileEveryWorkerWaitsForIt() throws Exception {
    Wire holder =
        serve(
            USUAL
                .with(USUAL.limits().withRequests(1 << 20, 0))
                .with(new ServerOptions.Transactions(LONG, LONG)));
    holder.send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3);
    awaitMetric("kindred_queries_running 0");
    int threads = Math.max(64, 4 * Runtime.getRuntime().availableProcessors());
    for (int thread = 0; thread < threads; thread++) {
      connect().send(run("CREATE ()"), PULL_ALL);
    }
    awaitMetric("kindred_queries_running " + threads);
    connect().send(run("CREATE ()")).fails("TransientError", "--max-waiting");
    holder.send(run("CREATE ()"), PULL_ALL, COMMIT).succeeds(3);
    for (Wire waiting : wires.subList(1, 1 + threads)) {
      waiting.succeeds(2);
    }
    assertThat(holder.one(COUNT)).isEqualTo(threads + 2L);
  }

  @Test
  void stoppingRollsBackAnOpenTransaction() throws Exception {
    serve(USUAL).send(BEGIN, run("CREATE ()"), PULL_ALL).succeeds(3);
    server.close();
    assertThat(serve(USUAL).one(COUNT)).isEqualTo(0L);
  }

  @Test
  void routingNamesTheAddressThatTheClientUsed() throws Exception {
    Wire wire =
        serve(USUAL.with(new ServerOptions.Proxy(PublicUrl.parse("https://graph.example"), false)));
    wire.send(message(0x66, Map.of("address", "tunnel.example:1"), List.of(), Map.of()));
    assertThat(wire.success().toString()).contains("[tunnel.example:1]", "WRITE", "READ", "ROUTE");
    wire.send(message(0x66, Map.of(), List.of(), Map.of()));
    assertThat(wire.success().toString()).contains("[graph.example:443]");
  }

  @Test
  void aListedSitesPageMayReadThroughAWebSocketButNotWrite() throws Exception {
    String site = "https://app.example";
    serve(USUAL.with(new ServerOptions.Access(false, null, false, List.of(site), List.of())));
    assertThat(throughWebSocket(site)).contains("forty-two", "Security.Forbidden");
    assertThat(throughWebSocket(server.url())).contains("forty-two", "nodes-created");
  }

  private String throughWebSocket(String origin) throws Exception {
    CompletableFuture<String> all = new CompletableFuture<>();
    WebSocket.Listener listener =
        new WebSocket.Listener() {
          private final StringBuilder received = new StringBuilder();

          @Override
          public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
            received.append(ISO_8859_1.decode(bytes));
            socket.request(1);
            return null;
          }

          @Override
          public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            all.complete(received.toString());
            return null;
          }
        };
    byte[] read = run("RETURN 'forty' + '-two' AS answer");
    byte[] requests =
        Wire.join(
            handshake("00000405"),
            HELLO,
            LOGON,
            read,
            PULL_ALL,
            run("CREATE ()"),
            PULL_ALL,
            message(0x02));
    http.newWebSocketBuilder()
        .header("Origin", origin)
        .buildAsync(URI.create(server.url().replace("http", "ws")), listener)
        .thenCompose(socket -> socket.sendBinary(ByteBuffer.wrap(requests), true))
        .get(30, TimeUnit.SECONDS);
    return all.get(30, TimeUnit.SECONDS);
  }
}
