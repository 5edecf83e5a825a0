package dev.kindred.sparql.inference.ontology;

import dev.kindred.store.graph.Direction;

/// A property or its inverse, as one number. The property may be a blank node, as in `[
/// owl:inverseOf :p ]`, and then has no edges of its own.
public final class Role {
  private Role() {}

  /// The role of a property as it is written.
  public static long of(long property) {
    return property << 1;
  }

  public static long inverse(long role) {
    return role ^ 1;
  }

  public static long property(long role) {
    return role >> 1;
  }

  public static boolean isInverse(long role) {
    return (role & 1) != 0;
  }

  /// The way in which a role follows its property's edges.
  public static Direction direction(long role) {
    return isInverse(role) ? Direction.BACKWARD : Direction.FORWARD;
  }
}
