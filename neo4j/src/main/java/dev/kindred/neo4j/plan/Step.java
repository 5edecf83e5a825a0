package dev.kindred.neo4j.plan;

import dev.kindred.neo4j.query.Condition;
import dev.kindred.neo4j.query.Way;
import org.jspecify.annotations.Nullable;

/// The operators of Neo4j that Cypher can force. Elements are those of a [Pattern], by number.
sealed interface Step {
  /// The nodes of a label, or those that an index or an id gives.
  record ScanNodes(int node, LabelChecks.Check labels) implements Step {}

  /// The relationships of a type.
  record ScanHop(int hop, LabelChecks.Check start, LabelChecks.Check end) implements Step {}

  /// Lists a node's relationships, or only counts them. With no label to check, that reads a
  /// degree.
  record Expand(int hop, int source, LabelChecks.Check labels, boolean counts) implements Step {}

  /// Finds the relationships between two bound nodes, for the rows that pass a shortcut if there is
  /// one.
  record ExpandInto(int hop, @Nullable Shortcut shortcut) implements Step {}

  /// Applies a condition. A shortcut stands for its text.
  record Filter(Condition condition, @Nullable Shortcut shortcut) implements Step {}

  /// Repeats a row for each optional relationship, or only counts them.
  record OptionalExpand(Condition.OptionalHop hop, LabelChecks.Check labels, boolean counts)
      implements Step {}

  /// Asks whether `member` is in a list of the neighbours of `owner`, which is made while there are
  /// few rows, after the step at some `depth` of the plan.
  record Shortcut(int owner, Way way, int member, int depth) {}
}
