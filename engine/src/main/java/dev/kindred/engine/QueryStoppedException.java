package dev.kindred.engine;

import dev.kindred.store.KindredException;

/// A query was stopped before its end, so the rows delivered so far are not the whole answer.
public final class QueryStoppedException extends KindredException {
  private static final long serialVersionUID = 1;

  /// Why a query was stopped.
  public enum Reason {
    CANCELLED,
    TIMEOUT,
    MEMORY
  }

  private final Reason reason;

  QueryStoppedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /// The same, with more at the end of its message.
  public QueryStoppedException withNote(String note) {
    return new QueryStoppedException(reason, getMessage() + note);
  }

  public Reason reason() {
    return reason;
  }
}
