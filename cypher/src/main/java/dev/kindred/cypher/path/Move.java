package dev.kindred.cypher.path;

import dev.kindred.store.graph.Direction;
import dev.kindred.store.view.Way;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A transition of an [Automaton]: along a relationship, or from one segment into the next.
///
/// @param way from left to right, or null at a junction, where the path stays at its node
/// @param list the number of its way among the automaton's
/// @param skipsLoops whether another move takes the relationships from a node to itself
/// @param isMixed whether its predicate may also lead to literals
record Move(
    int from,
    int to,
    int segment,
    Leg leg,
    @Nullable Way way,
    int list,
    boolean skipsLoops,
    boolean isMixed,
    boolean hasParallels) {
  /// One relationship of a unit, and the conditions that can be decided on taking it.
  ///
  /// @param index its place in a unit of `size` relationships
  /// @param left the checks of its left node alone, or of the node at a junction
  /// @param step the checks that read its relationship, or both of its nodes
  /// @param unit the checks that read more than one leg
  record Leg(
      int index,
      int size,
      List<Check> left,
      List<Check> right,
      List<Check> step,
      List<Check> unit) {}

  boolean isJunction() {
    return way == null;
  }

  long predicate() {
    return Objects.requireNonNull(way).predicate();
  }

  /// Whether its relationship points from left to right.
  boolean pointsRight() {
    return Objects.requireNonNull(way).direction() == Direction.FORWARD;
  }

  /// The state after it, for a search that goes from left to right or `backward`.
  int next(boolean backward) {
    return backward ? from : to;
  }
}
