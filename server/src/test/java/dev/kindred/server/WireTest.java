package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Transaction;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The bytes on a connection, as RFC 9112 has them.
class WireTest {
  private static final String HOST = "Host: localhost\r\n";
  private static final String HEALTH = "GET /health HTTP/1.1\r\n" + HOST + "\r\n";
  private static final String PRODUCT = "?a :n ?b . ?c :n ?d . ?e :n ?f . ?g :n ?h";
  private static final String ENDLESS = "SELECT * { " + PRODUCT + " }";
  private static final String NOTHING = PRODUCT + " FILTER(?b + ?d + ?f + ?h < 0)";

  private static TestStore store;
  private static TestKeys keys;
  private static Server server;
  private static Client client;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    store =
        TestStore.of(
            IntStream.range(0, 500)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(",", ":a :n ", " .")));
    keys = TestKeys.create(folder);
    server = new Server(store.sparql(), ServerOptions.onPort(0));
    client = new Client(server);
  }

  @AfterAll
  static void stop() {
    server.close();
    store.close();
  }

  /// In a request, `~` ends a line and `@` is the Host's line.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | GET http://localhost/health HTTP/1.1~@~
          200 | GET HTTP://localhost:1/sparql?query=ASK%7B%7D HTTP/1.1~Host: elsewhere.example~~
          200 | GET http://localhost HTTP/1.1~@~
          403 | GET http://elsewhere.example/sparql HTTP/1.1~@~
          400 | GET http://user:word%40localhost/health HTTP/1.1~@~
          400 | GET http:///health HTTP/1.1~@~
          400 | GET ftp://localhost/health HTTP/1.1~@~
          400 | GET health HTTP/1.1~@~
          400 | GET * HTTP/1.1~@~
          204 | OPTIONS * HTTP/1.1~@~
          501 | CONNECT localhost:1 HTTP/1.1~@~
          400 | GET /health HTTP/1.1~~
          400 | GET http://localhost/health HTTP/1.1~~
          200 | GET /health HTTP/1.0~~
          400 | GET /health HTTP/1.1~@@~
          400 | GET /health HTTP/1.0~@@~
          400 | GET /health HTTP/1.1~Host: localhost, other~~
          400 | GET /health HTTP/1.1~Host: localhost:port~~
          200 | GET /health HTTP/1.1~Host: [::1]:80~~
          400 | GET /health HTTP/1.1~Host : localhost~~
          400 | GET /health HTTP/1.1~ @~
          200 | ~GET /health HTTP/1.1~@~
          200 | GET /health HTTP/1.2~@~
          505 | GET /health HTTP/2.0~@~
          400 | GET /health FTP/1.1~@~
          400 | GET /health~@~
          200 | GET /health HTTP/1.1~@Transfer-Encoding: Chunked~~1;x=y~a~0~Trailing: 1~~
          501 | GET /health HTTP/1.1~@Transfer-Encoding: gzip, chunked~~0~~
          400 | GET /health HTTP/1.1~@Transfer-Encoding: gzip~~
          400 | GET /health HTTP/1.0~@Transfer-Encoding: chunked~~0~~
          400 | GET /health HTTP/1.1~@Transfer-Encoding: chunked~Content-Length: 5~~0~~
          400 | GET /health HTTP/1.1~@Transfer-Encoding: chunked~~z~~
          400 | GET /health HTTP/1.1~@Content-Length: 1~Content-Length: 2~~ab
          400 | GET /health HTTP/1.1~@Content-Length: +1~~a
          400 | GET /health HTTP/1.1~@Content-Length: 9~~short
          """)
  void answersOnceWithTheStatusThatFitsAndTheDate(int status, String request) throws Exception {
    String reply = client.raw(request.replace("@", HOST).replace("%40", "@").replace("~", "\r\n"));
    assertThat(statuses(reply)).as(reply).containsExactly(status);
    String date = reply.replaceFirst("(?s).*\r\ndate: (\\w{3}, \\d\\d [^\r]* GMT)\r\n.*", "$1");
    assertThat(Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(date)))
        .isBetween(Instant.now().minusSeconds(60), Instant.now());
  }

  @Test
  void nothingIsAnsweredAfterACloseOrAMalformedRequest() throws Exception {
    // So much is left unread that a plain close would reset the connection.
    String more = HEALTH.repeat(20_000);
    assertThat(statuses(client.raw(HEALTH.replace(HOST, HOST + "Connection: close\r\n") + more)))
        .containsExactly(200);
    assertThat(statuses(client.raw(HEALTH + HEALTH.replace(HOST, "") + more)))
        .containsExactly(200, 400);
  }

  @Test
  void headHasNoBodyWhateverTheReplysLength() throws Exception {
    for (String request :
        List.of(
            HEALTH,
            HEALTH.replace("health", "queries"),
            get("SELECT * { ?a :n ?b . ?c :n ?d }", "1.1"))) {
      assertThat(client.raw(request.replace("GET", "HEAD") + HEALTH))
          .matches("(HTTP/1.1 200 OK\r\n(.+\r\n)+\r\n){2}ok\n");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLongPipelineIsAnsweredInOrderThoughTheClientHasStoppedSending(boolean tls)
      throws Exception {
    int count = 3000;
    String requests =
        IntStream.range(0, count)
            .mapToObj(
                number -> get("SELECT ('answer" + number % 50 + "' AS ?x) {}", "1.1") + HEALTH)
            .collect(Collectors.joining());
    try (Server own = serve(tls, Duration.ofSeconds(60));
        ExecutorService sender = Executors.newSingleThreadExecutor();
        Socket socket = connect(own)) {
      Future<?> sent =
          sender.submit(
              () -> {
                socket.getOutputStream().write(requests.getBytes(UTF_8));
                socket.shutdownOutput();
                return null;
              });
      String replies = new String(socket.getInputStream().readAllBytes(), UTF_8);
      sent.get();
      assertThat(statuses(replies)).hasSize(2 * count).containsOnly(200);
      assertThat(
              Pattern.compile("answer(\\d+)")
                  .matcher(replies)
                  .results()
                  .map(found -> Integer.valueOf(found.group(1))))
          .containsExactlyElementsOf(
              IntStream.range(0, count).mapToObj(number -> number % 50).toList());
    }
  }

  @Test
  void requestsThatAreSentAheadWaitInTheSocket() throws Exception {
    long most = 128 << 20;
    long sent = 0;
    try (Transaction _ = store.database().store().begin();
        SocketChannel socket = SocketChannel.open(address(server))) {
      socket.write(ByteBuffer.wrap(update("CLEAR NAMED").getBytes(UTF_8)));
      socket.configureBlocking(false);
      ByteBuffer ahead = ByteBuffer.wrap(HEALTH.repeat(10_000).getBytes(UTF_8));
      for (int refusals = 0; refusals < 20 && sent < most; ) {
        int taken = socket.write(ahead.hasRemaining() ? ahead : ahead.rewind());
        sent += taken;
        refusals = taken == 0 ? refusals + 1 : 0;
        Thread.sleep(taken == 0 ? 10 : 0);
      }
    }
    assertThat(sent).isLessThan(most);
    Client.await(() -> jobs().isEmpty());
  }

  @Test
  void aClientThatHasStoppedSendingGetsASlowReplyWhole() throws Exception {
    try (Socket socket = client.connect()) {
      String start;
      try (Transaction _ = store.database().store().begin()) {
        socket
            .getOutputStream()
            .write(update("INSERT DATA { <urn:x:late> <urn:x:p> 1 }").getBytes(UTF_8));
        socket.shutdownOutput();
        start = new String(socket.getInputStream().readNBytes(3), UTF_8);
      }
      assertThat(start + new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 204 ");
    }
    assertThat(store.rows("SELECT ?o { :late :p ?o }")).containsExactly("1");

    String rows = "SELECT * { ?a :n ?b . ?c :n ?d } ORDER BY ?b ?d";
    try (Socket socket = client.connect()) {
      socket.getOutputStream().write(get(rows, "1.0").getBytes(UTF_8));
      socket.shutdownOutput();
      Thread.sleep(300);
      String reply = new String(socket.getInputStream().readAllBytes(), UTF_8);
      String whole = client.get("/sparql?format=csv&query=" + Client.encode(rows)).body();
      assertThat(reply.substring(reply.indexOf("\r\n\r\n") + 4).equals(whole)).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.0", "1.1"})
  void aClientThatLeavesStopsAQueryThatHasFallenSilent(String version) throws Exception {
    for (String before : List.of("", "{ ?a :n ?b . ?c :n ?d FILTER(?b < 40) } UNION")) {
      try (Socket socket = client.connect()) {
        socket
            .getOutputStream()
            .write(get("SELECT * { " + before + " { " + NOTHING + " } }", version).getBytes(UTF_8));
        Client.await(() -> jobs().size() == 1);
        if (!before.isEmpty()) {
          assertThat(socket.getInputStream().read()).isEqualTo('H');
          // With nothing left unread, closing sends no reset.
          socket.setSoTimeout(300);
          assertThatThrownBy(() -> drain(socket.getInputStream()))
              .isInstanceOf(SocketTimeoutException.class);
        }
      }
      Client.await(() -> jobs().isEmpty());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "idle,false",
    "idle,true",
    "timeout,false",
    "timeout,true",
    "cancel,false",
    "stop,true"
  })
  void aReplyThatIsCutEndsInAReset(String cause, boolean tls) throws Exception {
    Server own = serve(tls, Duration.ofMillis(cause.equals("idle") ? 1000 : 60_000));
    try (own;
        Socket plain = new Socket(InetAddress.getLoopbackAddress(), address(own).getPort())) {
      plain.setSoTimeout(30_000);
      Socket socket =
          tls
              ? keys.trusting()
                  .getSocketFactory()
                  .createSocket(plain, "127.0.0.1", plain.getPort(), false)
              : plain;
      String request = get(ENDLESS, "1.0");
      socket
          .getOutputStream()
          .write(
              (cause.equals("timeout") ? request.replace("?", "?timeout=1&") : request)
                  .getBytes(UTF_8));
      assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.0 200");
      switch (cause) {
        case "idle" -> Client.await(() -> metrics(own).contains("status=\"499\""));
        case "cancel" -> new Client(own).send("DELETE", "/queries/1", "");
        case "stop" -> own.close();
        default -> {}
      }
      assertThatThrownBy(() -> drain(socket.getInputStream()))
          .isInstanceOf(SocketException.class)
          .hasMessageContaining("reset");
    }
  }

  private static Server serve(boolean tls, Duration idle) {
    return new Server(
        store.sparql(),
        TestKeys.options(tls ? keys.files() : null)
            .with(ServerOptions.Limits.defaults().withConnections(idle, Duration.ofSeconds(10))));
  }

  private static InetSocketAddress address(Server of) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), URI.create(of.url()).getPort());
  }

  private static Socket connect(Server to) throws IOException {
    Socket socket =
        to.url().startsWith("https")
            ? keys.trusting().getSocketFactory().createSocket()
            : new Socket();
    socket.connect(address(to));
    socket.setSoTimeout(30_000);
    return socket;
  }

  private static String metrics(Server of) throws IOException {
    try (Socket socket = connect(of)) {
      socket.getOutputStream().write("GET /metrics HTTP/1.0\r\n\r\n".getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static void drain(InputStream input) throws IOException {
    input.transferTo(OutputStream.nullOutputStream());
  }

  private static String get(String query, String version) {
    return "GET /sparql?format=csv&query="
        + Client.encode(query)
        + " HTTP/"
        + version
        + "\r\n"
        + HOST
        + "\r\n";
  }

  private static String update(String text) {
    return "POST /update HTTP/1.1\r\n"
        + HOST
        + "Content-Type: application/sparql-update\r\nContent-Length: "
        + text.length()
        + "\r\n\r\n"
        + text;
  }

  private static List<Integer> statuses(String replies) {
    return Pattern.compile("(?m)^HTTP/1\\.[01] (\\d{3}) ")
        .matcher(replies)
        .results()
        .map(found -> Integer.valueOf(found.group(1)))
        .toList();
  }

  private static JsonArray jobs() throws IOException, InterruptedException {
    return JsonParser.parseString(client.get("/queries").body()).getAsJsonArray();
  }
}
