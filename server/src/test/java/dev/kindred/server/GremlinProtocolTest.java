package dev.kindred.server;

import static dev.kindred.server.GremlinSocket.BINARY;
import static dev.kindred.server.GremlinSocket.FINAL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.zip.Deflater;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/// What drivers do not show of Gremlin's WebSocket: its frames, batches, limits and lost clients.
class GremlinProtocolTest {
  private static final String SILENT = "g.inject(1).repeat(__.identity()).count()";
  private static final String ENDLESS =
      "g.inject('" + "x".repeat(2000) + "').repeat(__.identity()).emit()";
  private static final String COUNT = "g.V().count()";
  private static final String SESSION = "\"session\": \"one\"";
  private static final int MAX_BYTES = 200_000;

  private final TestStore store = TestStore.of("");
  private Server server;
  private GremlinSocket socket;

  private void start(UnaryOperator<ServerOptions> change, String... headers) throws IOException {
    ServerOptions options = ServerOptions.onPort(0);
    server =
        new Server(
            store.sparql(),
            change.apply(options.with(options.limits().withRequests(MAX_BYTES, 8))));
    socket = new GremlinSocket(server, headers);
  }

  private void start() throws IOException {
    start(options -> options);
  }

  @AfterEach
  void close() throws IOException {
    socket.close();
    server.close();
    store.close();
  }

  private String get(String path) throws Exception {
    return new Client(server).get(path).body().strip();
  }

  @Test
  void onlyTheLastBatchSaysThatTheAnswerIsWhole() throws IOException {
    start();
    String two = "\"batchSize\": 2";
    assertThat(List.of(socket.ask("g.inject(1, 2, 3, 4)", two), socket.reply()))
        .extracting(reply -> reply.code() + reply.data())
        .containsExactly("206[1,2]", "200[3,4]");
    assertThat(socket.ask("g.inject(7, 7).barrier()").data()).isEqualTo("[7,7]");
    assertThat(socket.ask("g.V()").code()).isEqualTo(204);

    String failing = "g.inject(1).repeat(__.choose(__.loops().is(9), __.fail('late'))).emit()";
    assertThat(socket.ask(failing, two).code()).isEqualTo(206);
    socket.lastReply().assertFails(595, "late");
    // No result of a write is sent before it has committed.
    socket.ask(failing + ".addV('a')", two).assertFails(595, "late");
    assertThat(socket.ask(COUNT).data()).isEqualTo("[0]");
    socket.ask("g.inject(1, 2, 3).addV('a').label()", two);
    assertThat(socket.reply().data()).isEqualTo("[\"a\"]");
  }

  @Test
  void framesMayBeFragmentsWithPingsBetweenThemOrText() throws IOException {
    start();
    String word = "é".repeat(50_001);
    byte[] message =
        GremlinSocket.message(
            GremlinSocket.request(
                UUID.randomUUID(),
                "g.addV().property('x', x).values('x')",
                "\"bindings\": {\"x\": \"" + word + "\"}"));
    for (int cut : List.of(0, 1, 32_769, message.length - 65_536, message.length)) {
      socket.write(BINARY, Arrays.copyOf(message, cut));
      socket.write(FINAL | 9, new byte[] {42});
      assertThat(socket.read())
          .isEqualTo(new GremlinSocket.Frame(FINAL | 10, ByteBuffer.wrap(new byte[] {42})));
      socket.write(FINAL, Arrays.copyOfRange(message, cut, message.length));
      assertThat(socket.reply())
          .extracting("message", "data")
          .containsExactly("", "[\"" + word + "\"]");
    }
    socket.write(FINAL | 1, GremlinSocket.request(UUID.randomUUID(), COUNT).getBytes(UTF_8));
    GremlinSocket.Frame reply = socket.read();
    assertThat(reply.flags()).isEqualTo(FINAL | 1);
    assertThat(UTF_8.decode(reply.content()).toString()).contains("g:Int64");
  }

  @Test
  void aLongOrDamagedRequestIsRefusedAndTheNextIsAnswered() throws IOException {
    start(options -> options, "Sec-WebSocket-Extensions: permessage-deflate");
    socket.ask(" ".repeat(MAX_BYTES)).assertFails(499, "--max-query-size");
    socket.ask(COUNT, "\"x\": " + "[".repeat(50_000)).assertFails(499, "--max-nesting");
    socket.ask(COUNT, "}").assertFails(498, "not JSON");
    socket.ask(COUNT, "\"batchSize\": -1").assertFails(499, "batchSize");
    socket.ask(COUNT, "\"language\": \"python\"").assertFails(499, "python");
    socket.ask("g.tx().commit()").assertFails(499, "session");
    socket.ask("g.V(").assertFails(597, "");
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED, true)) {
      for (String text : List.of(" ".repeat(20 * MAX_BYTES), COUNT, COUNT)) {
        UUID id = UUID.randomUUID();
        deflater.setInput(GremlinSocket.message(GremlinSocket.request(id, text)));
        byte[] small = new byte[MAX_BYTES];
        int length = deflater.deflate(small, 0, small.length, Deflater.SYNC_FLUSH);
        socket.write(FINAL | 0x40 | BINARY, Arrays.copyOf(small, length - 4));
        assertThat(socket.reply())
            .extracting("id", "code")
            .containsExactly(id.toString(), text.isBlank() ? 499 : 200);
      }
    }
    // With no id, nothing but a closed connection ends the client's wait.
    socket.write(FINAL | BINARY, new byte[] {100, 1});
    socket.reply().assertFails(498, "application/vnd.graphbinary-v1.0");
    assertThat(socket.read().flags()).isEqualTo(FINAL | 8);
  }

  @Test
  void aRequestIsListedAndCancelledWhileOthersPassIt() throws Exception {
    start();
    String slow = socket.send(SILENT);
    assertThat(socket.ask(COUNT).code()).isEqualTo(200);
    Client.await(() -> JsonParser.parseString(get("/queries")).getAsJsonArray().size() == 1);
    var job = JsonParser.parseString(get("/queries")).getAsJsonArray().get(0).getAsJsonObject();
    assertThat(job.get("text").getAsString()).isEqualTo(SILENT);
    new Client(server).send("DELETE", "/queries/" + job.get("id"), "");
    assertThat(socket.reply()).extracting("id", "code").containsExactly(slow, 597);
    assertThat(get("/metrics"))
        .contains("kindred_gremlin_connections 1", "route=\"/gremlin\",status=\"200\"");

    socket.send(SILENT);
    Client.await(() -> get("/queries").contains("repeat"));
    socket.close();
    Client.await(() -> get("/queries").equals("[]"));
  }

  @Test
  void aClientThatStopsReadingHoldsItsReadUpAndIsDropped() throws Exception {
    start(
        options ->
            options.with(
                options.limits().withConnections(Duration.ofMillis(600), Duration.ofSeconds(10))));
    assertThat(socket.ask(ENDLESS).code()).isEqualTo(206);
    // Only a read that has paused makes no progress.
    Client.await(() -> get("/queries").equals("[]"));
    assertThatThrownBy(() -> socket.lastReply())
        .isInstanceOfAny(IOException.class, RuntimeException.class);
  }

  @Test
  void heldResultsObeyTheLimitOfMemory() throws IOException {
    start(options -> options.with(options.limits().withQueries(null, 2 << 20)));
    socket
        .ask(
            "g.addV('a').constant('"
                + "x".repeat(2000)
                + "').repeat(__.union(__.identity(), __.identity()).barrier()).times(20)")
        .assertFails(597, "--query-memory");
    assertThat(socket.ask(COUNT).data()).isEqualTo("[0]");
  }

  @Test
  void aSessionsRequestsRunInOrderAndAFailureEndsItsTransaction() throws IOException {
    start();
    for (String text :
        List.of(
            "g.addV('a')",
            "g.addV('a')",
            "g.V().fail('no')",
            "g.addV('b')",
            "g.tx().commit()",
            "g.tx().rollback()",
            "g.V(",
            "g.addV('c')",
            "g.tx().commit()")) {
      socket.send(text, SESSION);
    }
    for (int code : List.of(200, 200, 595, 597, 597, 204, 597, 200, 204)) {
      assertThat(socket.reply().code()).isEqualTo(code);
    }
    socket.ask("g.addV('d')", SESSION, "\"manageTransaction\": true");
    assertThat(socket.ask("g.V().label().order()").data()).isEqualTo("[\"c\",\"d\"]");
  }

  @Test
  void aLostConnectionRollsBackAndItsSessionCannotCommitOnAnother() throws Exception {
    start();
    try (GremlinSocket lost = new GremlinSocket(server)) {
      assertThat(lost.ask("g.addV('a')", SESSION).code()).isEqualTo(200);
      socket.ask("g.tx().commit()", SESSION).assertFails(597, "another connection");
    }
    assertThat(socket.ask("g.addV('b').V().count()").data()).isEqualTo("[1]");
    Client.await(() -> socket.ask("g.tx().commit()", SESSION).message().contains("closed"));
  }

  @Test
  void anIdleTransactionGivesWayToAnotherWriter() throws Exception {
    start(
        options ->
            options.with(
                new ServerOptions.Transactions(Duration.ofHours(1), Duration.ofMillis(100))));
    socket.ask("g.addV('a')", SESSION);
    assertThat(socket.ask("g.addV('b').V().count()").data()).isEqualTo("[1]");
    socket.ask("g.tx().commit()", SESSION).assertFails(596, "--idle-writer");
    socket.ask("g.tx().commit()", SESSION).assertFails(597, "Roll it back");
  }
}
