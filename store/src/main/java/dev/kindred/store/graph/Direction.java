package dev.kindred.store.graph;

/// The way in which an edge is followed.
public enum Direction {
  /// From subject to object.
  FORWARD,
  /// From object to subject.
  BACKWARD;

  public Direction reverse() {
    return this == FORWARD ? BACKWARD : FORWARD;
  }
}
