package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A chain of nodes, with a relationship between each two. An element without a name has null.
///
/// @param count how many paths or lengths the search selects
/// @param innerName the path's name inside its parentheses, as in `ANY (p = (a)-->+(b) WHERE …)`
/// @param condition the condition inside those, which a path must meet before it is selected
public record PathPattern(
    @Nullable String name,
    Search search,
    List<NodePattern> nodes,
    List<RelationshipPattern> relationships,
    int count,
    @Nullable String innerName,
    Expr condition) {
  public PathPattern(
      @Nullable String name,
      Search search,
      List<NodePattern> nodes,
      List<RelationshipPattern> relationships) {
    this(name, search, nodes, relationships, 1, null, Expr.Literal.TRUE);
  }

  /// Which of the paths between two nodes match.
  public enum Search {
    ALL,
    /// `shortestPath()`.
    SHORTEST,
    /// `allShortestPaths()`.
    ALL_SHORTEST,
    /// `SHORTEST k`, which also serves for `ANY k`.
    SELECTED_PATHS,
    /// `SHORTEST k GROUPS` and `ALL SHORTEST`.
    SELECTED_GROUPS;

    /// Whether it is written as a function, and not as a selector.
    public boolean isFunction() {
      return this == SHORTEST || this == ALL_SHORTEST;
    }

    public boolean isSelector() {
      return this == SELECTED_PATHS || this == SELECTED_GROUPS;
    }

    /// Whether it takes all the paths of a length, or none.
    public boolean selectsLengths() {
      return this == ALL_SHORTEST || this == SELECTED_GROUPS;
    }
  }

  /// Where a relationship points, as it is written.
  public enum Arrow {
    RIGHT,
    LEFT,
    EITHER
  }

  /// A node, whose `properties` are a map or a parameter, or null if none are written.
  public record NodePattern(
      @Nullable String name, Labels labels, @Nullable Expr properties, Expr condition) {}

  /// A relationship, or with a `length` a list of them.
  ///
  /// @param unit the pattern that a quantified path repeats `length` times, in place of a
  ///   relationship
  public record RelationshipPattern(
      @Nullable String name,
      Labels types,
      Arrow arrow,
      @Nullable Length length,
      @Nullable Expr properties,
      Expr condition,
      @Nullable PathPattern unit) {
    public RelationshipPattern(
        @Nullable String name,
        Labels types,
        Arrow arrow,
        @Nullable Length length,
        @Nullable Expr properties,
        Expr condition) {
      this(name, types, arrow, length, properties, condition, null);
    }
  }

  /// How many relationships there may be, with [Integer#MAX_VALUE] for any number.
  public record Length(int min, int max) {}

  /// The names of the path and its elements.
  public List<String> names() {
    return Stream.of(
            Stream.ofNullable(name),
            nodes.stream().flatMap(node -> Stream.ofNullable(node.name())),
            relationships.stream().flatMap(each -> Stream.ofNullable(each.name())))
        .flatMap(names -> names)
        .toList();
  }
}
