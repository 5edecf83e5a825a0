package dev.kindred.typestats;

import dev.kindred.store.graph.Direction;
import org.jspecify.annotations.Nullable;

/// One step in matching a [TypedPattern], by the numbers of its links, variables and conditions.
public sealed interface Move {
  /// Binds a variable to each id in its domain.
  record ScanDomain(int variable) implements Move {}

  /// Binds a link's source to each vertex that has its predicate. The link remains to be followed.
  record ScanSources(int link, Direction direction) implements Move {}

  /// Binds a link's predicate to each one that its bound source has, or to each of all if
  /// `direction` is null. The link remains to be followed.
  record BindPredicate(int link, @Nullable Direction direction) implements Move {}

  /// Binds a variable to the vertices that some links all lead to, from their bound ends.
  record Follow(int variable, int[] links) implements Move {}

  /// Keeps the rows that have a link between its two bound ends, looking from its source.
  record Check(int link, Direction direction) implements Move {}

  record Filter(int condition) implements Move {}
}
