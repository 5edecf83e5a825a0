package dev.kindred.neo4j.plan;

/// When a plan may leave out a check of labels that the statistics say cannot fail.
public enum Trust {
  /// Never.
  NONE,
  /// Where Neo4j's own counts confirm it, as the query starts. The query has a second plan for when
  /// they do not.
  CONFIRMED,
  /// Always, because the data has not changed since it was analyzed.
  UNCHANGED
}
