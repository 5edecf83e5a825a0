package dev.kindred.server.bolt;

import dev.kindred.cypher.CypherTransaction;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A connection's transaction and its open results. Only one statement runs at a time: before the
/// next one starts, the last runs to its end, and its rows wait in memory.
final class Statements {
  private static final int MAX_OPEN_RESULTS = 10_000;

  private final Bolt bolt;
  private final Session session;
  private final Connection connection;
  private final Steps steps;
  private final Replies replies;
  private final Map<Long, Cursor> results = new HashMap<>();
  private Request.Begin begun = new Request.Begin("", false, null, List.of(), null);
  private OpenTransactions.@Nullable Open<CypherTransaction> open;
  private @Nullable Relay relay;
  private Execution.@Nullable Started last;
  private long lastNumber = -1;
  private long rowsOwed;
  private boolean committing;

  Statements(Bolt bolt, Session session, Connection connection, Steps steps, Replies replies) {
    this.bolt = bolt;
    this.session = session;
    this.connection = connection;
    this.steps = steps;
    this.replies = replies;
  }

  /// Whether no transaction and no result is open.
  boolean isIdle() {
    return open == null && results.isEmpty();
  }

  boolean isRunning() {
    return last != null && !last.cursor().isSettled();
  }

  /// Whether a commit is under way, which nothing can take back.
  boolean isCommitting() {
    return committing;
  }

  boolean holdsTurn() {
    return open != null && open.holdsTurn();
  }

  void touch() {
    if (open != null) {
      open.touch();
    }
  }

  @SuppressWarnings("ReferenceEquality") // Two transactions may be begun alike.
  void begin(Request.Begin request) {
    Session.require(isIdle(), "BEGIN cannot come while a transaction or a result is open");
    begun = request;
    CypherTransaction transaction =
        bolt.cypher.begin(
            request.readOnly(), Objects.requireNonNullElseGet(request.began(), Instant::now));
    Consumer<StatusException> onExpiry =
        reason ->
            connection.later(
                () -> {
                  // The client may have gone on to another transaction meanwhile.
                  if (begun == request) {
                    abandonResults(reason);
                  }
                });
    Relay own = session.newRelay();
    relay = own;
    // On a node all that a transaction can hold is at the writer.
    open =
        own == null
            ? bolt.transactions.add(transaction, request.timeout(), onExpiry)
            : bolt.transactions.add(
                transaction, own::isOpen, own::close, request.timeout(), onExpiry);
    replies.success(Map.of());
  }

  void run(Request.Run request, boolean isSmall) {
    if (open == null) {
      Session.require(isIdle(), "RUN cannot come while a result is open outside a transaction");
      begun = request.alone();
      relay = session.newRelay();
    }
    Session.require(
        results.size() < MAX_OPEN_RESULTS,
        "A transaction can have at most " + MAX_OPEN_RESULTS + " open results");
    afterLast(() -> start(request, isSmall));
  }

  private void afterLast(Runnable action) {
    if (last == null) {
      action.run();
      return;
    }
    Cursor cursor = last.cursor();
    cursor.runOn();
    whenSucceeded(cursor, action);
  }

  private void whenSucceeded(Cursor cursor, Runnable action) {
    steps.when(cursor::isSettled, () -> unlessFailed(cursor.failure(), action));
  }

  private void unlessFailed(@Nullable Throwable failure, Runnable action) {
    if (failure == null) {
      action.run();
    } else {
      session.fail(failure);
    }
  }

  private void start(Request.Run request, boolean isSmall) {
    last =
        new Execution(bolt, request, begun, open, relay, session.writeCheck())
            .start(isSmall, session::newCursor, connection::wake);
    Cursor cursor = last.cursor();
    results.put(++lastNumber, cursor);
    steps.when(
        cursor::hasBegun,
        () -> {
          // A failure after the columns is the answer to the request for rows.
          List<String> columns = cursor.columns();
          unlessFailed(
              columns == null ? cursor.failure() : null,
              () -> {
                List<String> names = Objects.requireNonNullElse(columns, List.of());
                replies.success(
                    open == null
                        ? Map.of("fields", names, "t_first", millis(cursor))
                        : Map.of("fields", names, "t_first", millis(cursor), "qid", lastNumber));
              });
        });
  }

  void pull(Request.Pull request) {
    long number = request.result() == -1 ? lastNumber : request.result();
    Cursor cursor = results.get(number);
    if (cursor == null) {
      throw new StatusException(StatusCodes.INVALID, "There is no such open result");
    }
    if (request.discards() && request.rows() == Long.MAX_VALUE) {
      cursor.discard();
    }
    rowsOwed = request.rows();
    steps.when(
        () -> transfer(cursor, request.discards()),
        () -> {
          if (cursor.isExhausted()) {
            unlessFailed(cursor.failure(), () -> finish(number, cursor));
          } else {
            replies.success(Map.of("has_more", true));
          }
        });
  }

  /// Moves the rows that are at hand while the client keeps up, and returns whether none is owed.
  private boolean transfer(Cursor cursor, boolean discards) {
    while (rowsOwed > 0 && replies.hasRoom()) {
      int taken = cursor.take(rowsOwed, discards ? null : replies);
      if (taken == 0) {
        break;
      }
      rowsOwed -= taken;
      touch();
    }
    return rowsOwed == 0 || cursor.isExhausted();
  }

  private void finish(long number, Cursor cursor) {
    results.remove(number);
    Map<String, @Nullable Object> metadata = cursor.description();
    metadata.put("db", begun.database());
    metadata.put("t_last", session.millis());
    if (open == null) {
      metadata.put("bookmark", bolt.bookmark.get());
      forget();
    }
    replies.success(metadata);
    session.report("RUN", null, cursor.startNanos);
  }

  void commit() {
    OpenTransactions.Open<CypherTransaction> ending = requireOpen("COMMIT");
    results.values().forEach(Cursor::discard);
    afterLast(
        () -> {
          CypherTransaction transaction = ending.acquire();
          if (ending.holdsTurn()) {
            commitOnWorker(ending, transaction);
          } else {
            ending.release();
            rollBack();
            replies.success(Map.of("bookmark", bolt.bookmark.get()));
          }
        });
  }

  private void commitOnWorker(
      OpenTransactions.Open<CypherTransaction> ending, CypherTransaction transaction) {
    long startNanos = System.nanoTime();
    CompletableFuture<@Nullable Throwable> outcome = new CompletableFuture<>();
    Relay atWriter = relay;
    QueryControl _ =
        bolt.host
            .jobs()
            .submit(
                "COMMIT",
                null,
                true,
                atWriter == null
                    ? (_, _) -> transaction.commit()
                    : (control, _) -> atWriter.commit(control),
                thrown -> {
                  ending.close();
                  ending.release();
                  outcome.complete(thrown);
                  connection.wake();
                });
    committing = true;
    steps.when(
        outcome::isDone,
        () -> {
          committing = false;
          rollBack();
          unlessFailed(
              outcome.join(),
              () -> {
                replies.success(Map.of("bookmark", bolt.bookmark.get()));
                session.report("COMMIT", null, startNanos);
              });
        });
  }

  OpenTransactions.Open<CypherTransaction> requireOpen(String request) {
    Session.require(open != null, request + " needs an open transaction");
    return Objects.requireNonNull(open);
  }

  /// Cancels what runs, drops every result, and rolls back what is not committed.
  void rollBack() {
    cancel();
    results.values().forEach(Cursor::discard);
    if (open != null) {
      open.close();
    }
    forget();
  }

  private void forget() {
    results.clear();
    open = null;
    last = null;
    lastNumber = -1;
  }

  private void cancel() {
    if (last != null && last.control() != null) {
      last.control().cancel();
    }
  }

  /// Frees the worker and the memory that are held for a client who has stopped asking for rows. A
  /// transaction in which nothing runs has an idle limit of its own. The rows of a write that has
  /// committed are kept, since a failure would tell its client that it had not.
  void giveUpOnReader() {
    if (open == null && last != null && last.cursor().commitsFirst()) {
      return;
    }
    if (!results.isEmpty() && (open == null || isRunning())) {
      abandonResults(
          new StatusException(
              StatusCodes.TIMED_OUT,
              "The rest of the result was dropped, since no rows were asked for in "
                  + OpenTransactions.seconds(bolt.settings.idleTimeout())
                  + " (--idle-timeout)"));
      if (open != null) {
        open.close();
      }
    }
  }

  private void abandonResults(StatusException reason) {
    results.values().forEach(cursor -> cursor.abandon(reason));
    cancel();
  }

  private static long millis(Cursor cursor) {
    return (System.nanoTime() - cursor.startNanos) / 1_000_000;
  }
}
