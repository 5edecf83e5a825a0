package dev.kindred.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.structure.GraphTransaction;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Requests whose changes are committed together or not at all, as a driver's `g.tx()` asks. One
/// thread at a time may use it.
///
/// Until its first write it holds nothing, and each request reads the newest graph. From then on it
/// has the store's one turn to write, and its requests also see its own changes.
public final class GremlinTransaction implements AutoCloseable {
  private final Gremlin gremlin;
  private final boolean readOnly;
  private @Nullable GraphTransaction writing;
  private boolean ended;

  GremlinTransaction(Gremlin gremlin, boolean readOnly) {
    this.gremlin = gremlin;
    this.readOnly = readOnly;
  }

  /// Runs a request. If that throws, the transaction has been rolled back.
  public void run(
      GremlinQuery query,
      Map<String, ? extends @Nullable Object> parameters,
      QueryControl control,
      Results results) {
    requireOpen();
    boolean succeeded = false;
    try {
      if (query.writes() && writing == null) {
        // If it is read-only, its refusal comes before anything runs.
        writing = gremlin.graph().begin(readOnly, control);
      }
      Map<String, Long> _ = query.run(writing, parameters, control, false, results);
      succeeded = true;
    } finally {
      if (!succeeded) {
        close();
      }
    }
  }

  /// Whether other writers must wait for it.
  public boolean holdsTurn() {
    GraphTransaction open = writing;
    return open != null && open.holdsTurn();
  }

  /// Waits, if it has written, until all that it has seen of others' writes has been acknowledged.
  public void awaitEarlierCommits() {
    if (writing != null) {
      writing.awaitEarlierCommits();
    }
  }

  /// Makes its changes durable and visible, and ends it.
  public void commit() {
    requireOpen();
    ended = true;
    if (writing != null) {
      writing.commit();
    }
  }

  /// Ends it, and discards what it has not committed.
  @Override
  public void close() {
    ended = true;
    if (writing != null) {
      writing.close();
    }
  }

  private void requireOpen() {
    if (ended) {
      throw new IllegalStateException("The transaction has ended");
    }
  }
}
