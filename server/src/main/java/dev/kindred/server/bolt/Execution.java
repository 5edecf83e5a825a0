package dev.kindred.server.bolt;

import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.CypherTransaction;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.server.forward.EarlierCommits;
import dev.kindred.server.neo4j.Identity;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Runs one statement into a cursor: on the event loop if it is a short read, or else on a worker.
///
/// @param begun how its transaction was begun
/// @param open its transaction, or null if it is one of its own
/// @param relay takes that to the cluster's writer once it writes, or is null on one machine
record Execution(
    Bolt bolt,
    Request.Run request,
    Request.Begin begun,
    OpenTransactions.@Nullable Open<CypherTransaction> open,
    @Nullable Relay relay,
    Runnable checkWrite) {
  /// A profile comes at the end, and is wanted even by a client that discards the rows.
  private static final Pattern PROFILE = Pattern.compile("(?i)\\bprofile\\b");

  /// A statement that has been started.
  ///
  /// @param control null if it has ended already
  record Started(Cursor cursor, @Nullable QueryControl control) {}

  /// Starts it, or throws. `wake` is called from a worker once the cursor has ended.
  Started start(boolean isSmall, Supplier<Cursor> cursors, Runnable wake) {
    CypherTransaction transaction = open == null ? null : open.acquire();
    boolean onWorker = false;
    try {
      boolean holdsTurn = open != null && open.holdsTurn();
      // On a cluster's node any read may wait for the network.
      CypherQuery known =
          isSmall && !holdsTurn && relay == null ? bolt.cypher.cached(request.text()) : null;
      CypherQuery.Planned read = known == null ? null : known.planned(request.parameters());
      Host.Attempt attempt = Host.Attempt.NOT_TRIED;
      if (read != null) {
        Cursor cursor = cursors.get();
        attempt =
            bolt.host.tryBriefly(
                read,
                control -> {
                  setClock(transaction, control);
                  cursor.prepare(control, Cursor.Pace.GIVE_UP, false);
                  read.run(control, cursor);
                });
        if (attempt == Host.Attempt.ANSWERED) {
          cursor.end(null);
          return new Started(cursor, null);
        }
        cursor.discard();
      }
      Started started =
          submit(transaction, holdsTurn, attempt == Host.Attempt.NOT_TRIED, cursors.get(), wake);
      onWorker = true;
      return started;
    } finally {
      if (open != null && !onWorker) {
        open.release();
      }
    }
  }

  private Started submit(
      @Nullable CypherTransaction transaction,
      boolean holdsTurn,
      boolean mayBorrow,
      Cursor cursor,
      Runnable wake) {
    Duration asked = open == null ? begun.timeout() : open.timeLeft();
    Duration longest = bolt.settings.timeout();
    boolean asAsked = asked != null && (longest == null || asked.compareTo(longest) < 0);
    QueryControl control =
        bolt.host
            .jobs()
            .submit(
                request.text(),
                asAsked ? asked : longest,
                holdsTurn,
                (running, planner) -> run(transaction, mayBorrow, cursor, running, planner),
                thrown -> {
                  Throwable failure =
                      thrown == null || cursor.wasStoppedEarly(thrown) ? null : thrown;
                  try {
                    if (open != null) {
                      if (failure != null) {
                        open.close();
                      }
                      open.release();
                    }
                  } finally {
                    cursor.end(asAsked ? blamingClient(failure) : failure);
                    wake.run();
                  }
                });
    return new Started(cursor, control);
  }

  private void run(
      @Nullable CypherTransaction transaction,
      boolean mayBorrow,
      Cursor cursor,
      QueryControl control,
      Consumer<Function<QueryControl, Explanation>> planner) {
    CypherQuery query = bolt.cypher.prepare(request.text());
    if (query.writes()) {
      checkMayWrite();
    }
    if (relay != null && (query.writes() || relay.isOpen())) {
      forward(relay, transaction, cursor, control);
    } else if (transaction != null && (query.writes() || transaction.holdsTurn())) {
      if (begun.began() != null && !transaction.holdsTurn()) {
        EarlierCommits.await(() -> transaction.awaitEarlierCommits(control));
      }
      // Waiting for the client here would hold up every other writer.
      cursor.prepare(control, Cursor.Pace.RUN_ON, false);
      transaction.run(query, request.parameters(), control, cursor);
    } else if (query.writes()) {
      cursor.prepare(control, Cursor.Pace.COMMITTED, false);
      query.run(request.parameters(), control, cursor);
    } else {
      if (bolt.forwarder != null) {
        bolt.forwarder.catchUpWith(Identity.newestVersion(begun.bookmarks()));
      }
      // This passes the transaction by, which must outlive a read that is stopped early.
      setClock(transaction, control);
      planner.accept(limit -> query.explain(request.parameters(), limit, false));
      cursor.prepare(control, Cursor.Pace.WAIT, !PROFILE.matcher(request.text()).find());
      if (mayBorrow) {
        query.run(request.parameters(), control, cursor);
      } else {
        query.runAlone(request.parameters(), control, cursor);
      }
    }
  }

  private void forward(
      Relay toWriter,
      @Nullable CypherTransaction transaction,
      Cursor cursor,
      QueryControl control) {
    if (open == null || transaction == null) {
      cursor.prepare(control, Cursor.Pace.COMMITTED, false);
      toWriter.runAlone(request, control, cursor);
    } else {
      cursor.prepare(control, Cursor.Pace.RUN_ON, false);
      toWriter.run(request, transaction.start(), open.timeLeft(), control, cursor);
    }
  }

  private static void setClock(@Nullable CypherTransaction transaction, QueryControl control) {
    if (transaction != null) {
      control.setTransactionStart(transaction.start());
    }
  }

  private void checkMayWrite() {
    if (begun.readOnly()) {
      throw StatementException.writeInReadMode();
    }
    if (begun.database().equals("system")) {
      throw StatementException.unsupported("Writing to the database 'system'");
    }
    checkWrite.run();
  }

  private static @Nullable Throwable blamingClient(@Nullable Throwable failure) {
    return failure instanceof QueryStoppedException stopped
            && stopped.reason() == QueryStoppedException.Reason.TIMEOUT
        ? new StatusException(
            StatusCodes.TIMED_OUT_AS_ASKED,
            "The transaction ran past the time limit that its client gave")
        : failure;
  }
}
