package dev.kindred.enumerator.search;

import dev.kindred.typestats.Move;

/// What the search adds to a partial plan.
public sealed interface Action {
  /// A move that lists what it finds.
  record Take(Move move) implements Action {}

  /// Counts the neighbours that a move would list.
  record Count(Move.Follow move) implements Action {}

  /// Counts all of a link's edges, neither end of which is read.
  record CountEdges(int link) implements Action {}

  /// Joins with another part of the pattern through a hash table.
  record Join(Partial build) implements Action {}
}
