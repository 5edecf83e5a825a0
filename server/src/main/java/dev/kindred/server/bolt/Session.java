package dev.kindred.server.bolt;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.server.neo4j.Identity;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.server.socket.Account;
import dev.kindred.server.socket.Rights;
import io.netty.util.NetUtil;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Answers a connection's requests one at a time, by the states of the protocol.
final class Session {
  /// A longer message is not decoded on the event loop, and none may come before logging on.
  static final int SMALL_BYTES = 64 << 10;

  /// Drivers refuse a server whose name does not start so.
  private static final String AGENT = "Neo4j/" + Identity.VERSION + " compatible (Kindred)";

  private static final long ROUTE_SECONDS = 300;

  private enum State {
    NEW,
    LOGGED_OFF,
    READY,
    /// Everything but RESET is ignored.
    FAILED
  }

  private final Bolt bolt;
  private final Connection connection;
  private final Rights rights;
  private final Replies replies;
  private final Account rows;
  private final Steps steps = new Steps();
  private final Statements statements;
  private Dialect dialect;
  private State state = State.NEW;
  private boolean hasToken;

  /// Whether the client is a cluster's node that takes this server for the writer.
  private boolean forwarded;

  /// Why it could not log on. Drivers send requests along with a password, and report what those
  /// are answered, so each gets this until the connection closes.
  private @Nullable Throwable refusal;

  /// The RESETs that have arrived and are still queued. They overtake what is before them.
  private int resets;

  private String requestName = "";
  private long requestNanos;

  Session(Bolt bolt, Connection connection, Rights rights, Dialect dialect, Replies replies) {
    this.bolt = bolt;
    this.connection = connection;
    this.rights = rights;
    this.dialect = dialect;
    this.replies = replies;
    this.rows = Account.ofResults(bolt.rowBytes, 2L * Cursor.AHEAD_BYTES, bolt.settings.memory());
    this.statements = new Statements(bolt, this, connection, steps, replies);
  }

  boolean isLoggedOn() {
    return state == State.READY || state == State.FAILED;
  }

  /// Whether a request is under way.
  boolean isAnswering() {
    return steps.isWaiting();
  }

  /// Goes on with the request under way, as far as it can.
  void advance() {
    try {
      steps.advance();
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  /// Starts on a request, when none is under way, and calls `onRead` once its bytes are not needed.
  void take(Framer.Message message, Runnable onRead) {
    requestName = Request.name(message);
    requestNanos = System.nanoTime();
    if (message.isReset()) {
      resets--;
    }
    boolean ignores = isLoggedOn() && (resets > 0 || state == State.FAILED);
    if (refusal != null) {
      onRead.run();
      replies.failure(refusal);
    } else if (!ignores && message.length() > SMALL_BYTES) {
      steps.when(() -> true, () -> readOnWorker(message, onRead));
    } else if (ignores && !message.isReset() && !message.isGoodbye()) {
      onRead.run();
      replies.ignored();
    } else {
      onRead.run();
      steps.when(() -> true, () -> answer(read(message), true));
    }
    advance();
  }

  private Request read(Framer.Message message) {
    require(
        message.refusal() == null || isLoggedOn(),
        "A request cannot be longer than " + SMALL_BYTES + " bytes before logging on");
    // A small message's values cannot take much, and a small limit must not stop the greeting.
    long memory = message.length() > SMALL_BYTES ? bolt.settings.memory() : Long.MAX_VALUE;
    return Request.read(message, bolt.settings.maxNesting(), memory);
  }

  private void readOnWorker(Framer.Message message, Runnable onRead) {
    CompletableFuture<Request> request = new CompletableFuture<>();
    try {
      QueryControl _ =
          bolt.host
              .jobs()
              .submit(
                  "",
                  bolt.settings.timeout(),
                  statements.holdsTurn(),
                  (_, _) -> request.complete(read(message)),
                  thrown -> {
                    onRead.run();
                    if (thrown != null) {
                      request.completeExceptionally(thrown);
                    }
                    connection.wake();
                  });
    } catch (RuntimeException e) {
      onRead.run();
      throw e;
    }
    steps.when(
        request::isDone,
        () -> {
          if (request.isCompletedExceptionally()) {
            fail(request.exceptionNow());
          } else {
            answer(request.resultNow(), false);
          }
        });
  }

  private void answer(Request request, boolean isSmall) {
    require(
        switch (request) {
          case Request.Hello _ -> state == State.NEW;
          case Request.Logon _ -> state == State.LOGGED_OFF;
          default -> isLoggedOn() || request == Request.Signal.GOODBYE;
        },
        "A connection starts with HELLO and then logs on, once");
    switch (request) {
      case Request.Hello hello -> greet(hello);
      case Request.Logon logon -> {
        logOn(logon);
        replies.success(Map.of());
      }
      case Request.Begin begin -> statements.begin(begin);
      case Request.Run run -> statements.run(run, isSmall);
      case Request.Pull pull -> statements.pull(pull);
      case Request.Route route -> route(route);
      case Request.Signal signal -> signal(signal);
    }
  }

  private void signal(Request.Signal signal) {
    switch (signal) {
      case GOODBYE -> connection.closeAfterReplies();
      case COMMIT -> statements.commit();
      case RESET -> {
        statements.rollBack();
        state = State.READY;
        replies.success(Map.of());
      }
      case ROLLBACK -> {
        statements.requireOpen("ROLLBACK");
        statements.rollBack();
        replies.success(Map.of());
      }
      case LOGOFF -> {
        require(dialect.hasLogon(), "LOGOFF needs Bolt 5.1");
        require(statements.isIdle(), "LOGOFF cannot come while a transaction or a result is open");
        state = State.LOGGED_OFF;
        hasToken = false;
        connection.awaitLogon();
        replies.success(Map.of());
      }
      case TELEMETRY -> replies.success(Map.of());
    }
  }

  private void greet(Request.Hello hello) {
    Map<String, Object> metadata = new HashMap<>();
    metadata.put("server", AGENT);
    metadata.put("connection_id", "bolt-" + bolt.connectionIds.incrementAndGet());
    metadata.put("hints", Map.of());
    if (!dialect.utc() && hello.asksForUtc()) {
      dialect = dialect.withUtc();
      metadata.put("patch_bolt", List.of("utc"));
    }
    state = State.LOGGED_OFF;
    forwarded = hello.forwarded();
    if (!dialect.hasLogon()) {
      logOn(hello.logon());
    }
    replies.success(metadata);
  }

  private void logOn(Request.Logon logon) {
    if (!List.of("none", "basic", "bearer").contains(logon.scheme())) {
      throw new StatusException(
          StatusCodes.UNAUTHORIZED, "Log on with the scheme basic, bearer or none");
    }
    String password = logon.password();
    hasToken = rights.logOn(password == null || password.isEmpty() ? null : password);
    state = State.READY;
  }

  /// Names this server for every role.
  private void route(Request.Route request) {
    require(statements.isIdle(), "ROUTE cannot come while a transaction or a result is open");
    List<String> addresses = List.of(request.address() == null ? address() : request.address());
    List<?> servers =
        Stream.of("WRITE", "READ", "ROUTE")
            .map(role -> Map.of("role", role, "addresses", addresses))
            .toList();
    replies.success(
        Map.of("rt", Map.of("ttl", ROUTE_SECONDS, "db", request.database(), "servers", servers)));
  }

  /// Where to send a client that has not said which address it used.
  private String address() {
    PublicUrl url = bolt.settings.publicUrl();
    if (url != null) {
      int port = URI.create(url.origin()).getPort();
      return url.host() + ":" + (port >= 0 ? port : url.origin().startsWith("https") ? 443 : 80);
    }
    return NetUtil.toSocketAddressString(connection.localAddress());
  }

  /// Stops what is under way, because a RESET has arrived.
  void interrupt() {
    resets++;
    if (statements.isCommitting()) {
      return;
    }
    if (steps.isWaiting()) {
      fail(new StatusException(StatusCodes.TERMINATED, "The client has reset the connection"));
    }
    statements.rollBack();
  }

  /// Ends the request under way with a failure, which also ends any transaction.
  void fail(Throwable thrown) {
    steps.clear();
    statements.rollBack();
    replies.failure(thrown);
    report(requestName, thrown, requestNanos);
    if (isLoggedOn()) {
      state = State.FAILED;
    } else {
      refusal = thrown;
      connection.closeSoon();
    }
  }

  /// Notes that part of a request has come, so that a long one does not count as idling.
  void touch() {
    statements.touch();
  }

  void giveUpOnReader() {
    statements.giveUpOnReader();
  }

  void close() {
    if (steps.isWaiting() && !statements.isCommitting()) {
      report(
          requestName,
          new StatusException(StatusCodes.TERMINATED, "The client has gone"),
          requestNanos);
    }
    steps.clear();
    statements.rollBack();
    rows.close();
  }

  Cursor newCursor() {
    return new Cursor(dialect, rows, connection::wake);
  }

  /// Refuses a write, on any thread, by the rights that the client has now.
  Runnable writeCheck() {
    boolean hadToken = hasToken;
    boolean forwardedTwice = forwarded && bolt.forwarder != null;
    return () -> {
      rights.checkWrite(hadToken);
      if (forwardedTwice) {
        throw Forwarder.forwardedTwice();
      }
    };
  }

  /// What takes one transaction's writes to the cluster's writer, or null on one machine.
  @Nullable Relay newRelay() {
    return bolt.forwarder == null ? null : new Relay(bolt.forwarder, dialect);
  }

  /// How long the request under way has taken.
  long millis() {
    return (System.nanoTime() - requestNanos) / 1_000_000;
  }

  void report(String request, @Nullable Throwable failure, long startNanos) {
    bolt.host.jobs().report(connection.client(), request, failure, System.nanoTime() - startNanos);
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new StatusException(StatusCodes.INVALID, otherwise);
    }
  }
}
