package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A chain of nodes, with a relationship between each two. An element without a name has null.
public record PathPattern(
    @Nullable String name,
    Search search,
    List<NodePattern> nodes,
    List<RelationshipPattern> relationships) {
  /// Which of the paths between two nodes match.
  public enum Search {
    ALL,
    SHORTEST,
    ALL_SHORTEST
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
  public record RelationshipPattern(
      @Nullable String name,
      Labels types,
      Arrow arrow,
      @Nullable Length length,
      @Nullable Expr properties,
      Expr condition) {}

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
