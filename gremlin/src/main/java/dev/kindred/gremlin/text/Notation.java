package dev.kindred.gremlin.text;

import dev.kindred.formats.output.Tables;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.tinkerpop.gremlin.process.traversal.Path;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.jspecify.annotations.Nullable;

/// Writes values for people, much as Gremlin's console does. Only a string has quotes, and an
/// element shows its label and properties.
final class Notation {
  private Notation() {}

  static String literal(@Nullable Object value) {
    return switch (value) {
      case null -> "null";
      case String text -> Tables.quoted(text);
      case Collection<?> items -> list(items);
      case Path path -> "path" + list(path.objects());
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(Notation::literal)
              .collect(Collectors.joining(", ", "{", "}"));
      case Map.Entry<?, ?> entry -> name(entry.getKey()) + ": " + literal(entry.getValue());
      case Vertex vertex ->
          "v[" + plain(vertex.id()) + "] " + name(vertex.label()) + properties(vertex);
      case Edge edge ->
          "e[%s][%s-%s->%s]%s"
              .formatted(
                  plain(edge.id()),
                  plain(edge.outVertex().id()),
                  name(edge.label()),
                  plain(edge.inVertex().id()),
                  properties(edge));
      case Property<?> property ->
          (property instanceof Element ? "vp[" : "p[")
              + name(property.key())
              + "->"
              + literal(property.value())
              + "]";
      case byte[] bytes -> Base64.getEncoder().encodeToString(bytes);
      case ByteBuffer bytes ->
          StandardCharsets.US_ASCII
              .decode(Base64.getEncoder().encode(bytes.duplicate()))
              .toString();
      default -> plain(value);
    };
  }

  private static String list(Collection<?> items) {
    return items.stream().map(Notation::literal).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String properties(Element element) {
    StringJoiner text = new StringJoiner(", ", " {", "}").setEmptyValue("");
    element
        .properties()
        .forEachRemaining(each -> text.add(name(each.key()) + ": " + literal(each.value())));
    return text.toString();
  }

  private static String name(@Nullable Object key) {
    return key instanceof String text && text.matches("[\\p{L}_][\\p{L}\\d_]*")
        ? text
        : literal(key);
  }

  private static String plain(Object value) {
    return value.toString().replaceAll("\\p{Cntrl}", "?");
  }
}
