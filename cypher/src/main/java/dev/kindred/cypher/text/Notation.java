package dev.kindred.cypher.text;

import dev.kindred.cypher.Results.Node;
import dev.kindred.cypher.Results.Relationship;
import dev.kindred.cypher.Results.Route;
import dev.kindred.formats.output.Tables;
import dev.kindred.propertygraph.value.Value;
import java.time.temporal.Temporal;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Writes values for people. Only a string has quotes, which tells it from a date.
final class Notation {
  private Notation() {}

  /// A value as Cypher writes it.
  static String literal(@Nullable Object value) {
    return switch (value) {
      case null -> "null";
      case String text -> Tables.quoted(text);
      case List<?> list ->
          list.stream().map(Notation::literal).collect(Collectors.joining(", ", "[", "]"));
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(entry -> name(String.valueOf(entry.getKey())) + ": " + literal(entry.getValue()))
              .collect(Collectors.joining(", ", "{", "}"));
      case Node node -> "(" + element(node.labels(), node.properties()) + ")";
      case Relationship relationship ->
          "[" + element(List.of(relationship.type()), relationship.properties()) + "]";
      case Route(List<Node> nodes, List<Relationship> relationships) ->
          literal(nodes.getFirst())
              + IntStream.range(0, relationships.size())
                  .mapToObj(
                      place -> {
                        boolean forward =
                            relationships
                                .get(place)
                                .startNodeElementId()
                                .equals(nodes.get(place).elementId());
                        return (forward ? "-" : "<-")
                            + literal(relationships.get(place))
                            + (forward ? "->" : "-")
                            + literal(nodes.get(place + 1));
                      })
                  .collect(Collectors.joining());
      case Temporal time -> new Value.Moment(time).toString();
      case byte[] bytes -> Base64.getEncoder().encodeToString(bytes);
      default -> value.toString();
    };
  }

  private static String element(List<String> labels, Map<String, @Nullable Object> properties) {
    return (labels.stream().map(label -> ":" + name(label)).collect(Collectors.joining())
            + (properties.isEmpty() ? "" : " " + literal(properties)))
        .strip();
  }

  private static String name(String name) {
    return name.matches("[\\p{L}_][\\p{L}\\d_]*")
        ? name
        : "`" + name.replace("`", "``").replaceAll("\\p{Cntrl}", "?") + "`";
  }
}
