package dev.kindred.store.graph;

import org.jspecify.annotations.Nullable;

/// Which kinds one predicate links, counted over all graphs. A kind or a pair that is absent here
/// has no edge, so proofs may rest on absence. The counts are for estimates.
///
/// @param pairs null where the predicate links too many pairs to list: any subject kind may then
///   link to any object kind
public record KindLinks(Formation subjects, Formation objects, @Nullable Derivation pairs) {
  /// The kinds at one end of the edges, ascending. For each, its number of distinct vertices at
  /// that end, and of edges.
  public record Formation(int[] kinds, long[] vertices, long[] edges) {}

  /// The edges between each pair of kinds, sorted by subject kind and then object kind.
  public record Derivation(int[] subjectKinds, int[] objectKinds, long[] edges) {}

  /// The end from which edges are followed in `direction`.
  public Formation sources(Direction direction) {
    return direction == Direction.FORWARD ? subjects : objects;
  }
}
