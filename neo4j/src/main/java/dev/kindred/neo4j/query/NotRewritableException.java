package dev.kindred.neo4j.query;

/// A query is left to Neo4j's own planner. The message gives the reason, as a clause.
public final class NotRewritableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NotRewritableException(String reason) {
    super(reason, null, false, false);
  }

  /// Leaves the query alone if it has something.
  public static void refuseIf(boolean found, String reason) {
    if (found) {
      throw new NotRewritableException(reason);
    }
  }
}
