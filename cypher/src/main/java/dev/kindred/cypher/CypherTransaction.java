package dev.kindred.cypher;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.Transaction;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Statements whose changes are committed together or not at all. One thread at a time may use it.
///
/// Until its first write it holds nothing, and each statement reads the newest graph. From then on
/// it has the store's one turn to write, and its statements also see its own changes.
public final class CypherTransaction implements AutoCloseable {
  private final Cypher cypher;
  private final boolean readOnly;
  private final Instant start;
  private @Nullable Transaction writing;
  private boolean ended;

  CypherTransaction(Cypher cypher, boolean readOnly, Instant start) {
    this.start = start;
    this.cypher = cypher;
    this.readOnly = readOnly;
  }

  /// Runs a statement. If that throws, the transaction has been rolled back.
  public void run(
      CypherQuery query,
      Map<String, ? extends @Nullable Object> parameters,
      QueryControl control,
      Results results) {
    requireOpen();
    control.setTransactionStart(start);
    try {
      if (query.writes() && readOnly) {
        throw StatementException.writeInReadMode();
      }
      if (query.hasTransactions()) {
        throw new StatementException(
            StatementException.Reason.TRANSACTION_START,
            "CALL { … } IN TRANSACTIONS commits as it goes, and so can only run in an implicit transaction");
      }
      if (query.writes() && writing == null) {
        writing = cypher.database().store().begin(control::checkCancelled);
      }
      if (writing == null) {
        query.run(parameters, control, results);
      } else {
        query.runIn(writing, parameters, control, results);
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /// Takes the turn to write, and waits until all that it then sees has been acknowledged.
  public void awaitEarlierCommits(QueryControl control) {
    requireOpen();
    if (writing == null) {
      writing = cypher.database().store().begin(control::checkCancelled);
    }
    writing.awaitEarlierCommits();
  }

  /// When it began, which `datetime.transaction()` gives.
  public Instant start() {
    return start;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  /// Whether other writers must wait for it.
  public boolean holdsTurn() {
    return writing != null;
  }

  /// Makes its changes durable and visible, and ends it.
  public void commit() {
    requireOpen();
    try {
      if (writing != null) {
        CypherQuery.commit(writing);
      }
    } finally {
      close();
    }
  }

  /// Ends it, and discards what it has not committed.
  @Override
  public void close() {
    ended = true;
    Transaction open = writing;
    writing = null;
    if (open != null) {
      open.close();
    }
  }

  private void requireOpen() {
    if (ended) {
      throw new IllegalStateException("The transaction has ended");
    }
  }
}
