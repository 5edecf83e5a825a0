package dev.kindred.engine;

import dev.kindred.algebra.Query;

/// A query that remembers its plan, for as long as the statistics behind the plan hold. Front ends
/// cache statements by their text. Many threads may run one at once.
public final class Statement {
  private final Query query;

  public Statement(Query query) {
    this.query = query;
  }

  public Query query() {
    return query;
  }
}
