package dev.kindred.sparql.inference.ontology;

import java.util.List;

/// A condition that makes a vertex a member of a class.
public sealed interface Definition {
  /// The class.
  long type();

  /// What belongs to all of some classes, of which there is at least one, belongs to `type`. The
  /// other way round is in the hierarchy of classes.
  record Intersection(long type, List<Long> members) implements Definition {}

  /// What has a [Role] to a member of `filler` belongs to `type`.
  ///
  /// @param filler a class, or [Dictionary#NONE] for `owl:Thing`, which any value fits
  record SomeValues(long type, long role, long filler) implements Definition {}

  /// What has a [Role] to `value` belongs to `type`, and each member of `type` has that role to it.
  record HasValue(long type, long role, long value) implements Definition {}
}
