package dev.kindred.store.graph;

/// One predicate's edges in one direction and one [GraphScope]. A *source* is a vertex that edges
/// leave. Safe for many threads.
public interface Adjacency {
  /// Whether the counts are exact and every listed source has a neighbour. Otherwise the scope
  /// hides some stored edges, which the counts and the sources still include.
  boolean isExact();

  long edgeCount();

  long sourceCount();

  /// Lists the first sources among the ids `[from, to)`, ascending and at most `limit`, and returns
  /// how many.
  int sources(long from, long to, long[] into, int limit);

  /// The number of sources below `vertex`. For estimates and for splitting work.
  long rank(long vertex);

  /// The source of a rank below [#sourceCount]. For sampling and for splitting work.
  long sourceAt(long rank);

  /// A reader for one thread. It is cheap to make.
  Neighbours neighbours();
}
