package dev.kindred.cypher.path;

import dev.kindred.algebra.Variable;

/// A value that a traversal can give for each path.
///
/// @param element a place in the segment's [Segment#elements]
public record PathColumn(Variable variable, PathColumn.Content content, int segment, int element) {
  /// What a column holds.
  public enum Content {
    /// The node at which the segment starts.
    START,
    /// The node at which the segment ends.
    END,
    /// The number of relationships in the whole path.
    LENGTH,
    /// The list of the segment's relationships.
    RELATIONSHIPS,
    /// The list of what the element is in each repetition.
    GROUP,
    /// The element, in a segment that comes once.
    SINGLE
  }
}
