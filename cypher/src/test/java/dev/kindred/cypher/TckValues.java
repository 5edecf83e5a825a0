package dev.kindred.cypher;

import dev.kindred.propertygraph.value.Value;
import java.time.temporal.Temporal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/// Reads and writes values in the notation of the TCK's tables.
final class TckValues {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*('(?:\\\\.|[^'\\\\])*+'|`[^`]*`|-?[\\w.]+(?:(?<=\\d[eE])[-+]\\d+)?|\\S)",
          Pattern.DOTALL);

  private final Deque<String> tokens = new ArrayDeque<>();
  private int nodes;

  private TckValues(String text) {
    TOKEN.matcher(text).results().forEach(token -> tokens.add(token.group(1)));
  }

  static Object read(String text) {
    return new TckValues(text).value();
  }

  /// A form in which equal values are equal text, whatever the ids of their nodes.
  static String write(Object value, boolean sortsLists) {
    return switch (value) {
      case null -> "null";
      case String text -> "'" + text + "'";
      case Temporal _, Value.Duration _ -> "'" + value + "'";
      case byte[] bytes -> Arrays.toString(bytes);
      case Double real -> Double.toString(real + 0.0);
      case List<?> list -> {
        List<String> parts = list.stream().map(each -> write(each, sortsLists)).toList();
        yield (sortsLists ? parts.stream().sorted().toList() : parts).toString();
      }
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(entry -> entry.getKey() + ": " + write(entry.getValue(), sortsLists))
              .sorted()
              .collect(Collectors.joining(", ", "{", "}"));
      case Results.Node node ->
          "("
              + node.labels().stream()
                  .sorted()
                  .map(label -> ":" + label)
                  .collect(Collectors.joining())
              + properties(node.properties())
              + ")";
      case Results.Relationship relationship ->
          "[:" + relationship.type() + properties(relationship.properties()) + "]";
      case Results.Route(List<Results.Node> nodes, List<Results.Relationship> relationships) -> {
        StringBuilder path = new StringBuilder("<").append(write(nodes.getFirst(), false));
        for (int place = 0; place < relationships.size(); place++) {
          boolean forward =
              relationships.get(place).startNodeElementId().equals(nodes.get(place).elementId());
          path.append(forward ? "-" : "<-")
              .append(write(relationships.get(place), false))
              .append(forward ? "->" : "-")
              .append(write(nodes.get(place + 1), false));
        }
        yield path + ">";
      }
      default -> value.toString();
    };
  }

  private static String properties(Map<String, Object> properties) {
    return properties.isEmpty() ? "" : " " + write(properties, false);
  }

  private Object value() {
    String token = tokens.remove();
    return switch (token) {
      case "null" -> null;
      case "true", "false" -> Boolean.valueOf(token);
      case "{" -> map();
      case "(" -> node();
      case "<" -> path();
      case "[" -> tokens.element().equals(":") ? relationship("") : list();
      default -> {
        if (token.startsWith("'")) {
          yield token.substring(1, token.length() - 1).replaceAll("\\\\(['\\\\])", "$1");
        }
        yield token.matches("-?\\d+")
            ? (Object) Long.valueOf(token)
            : (Object) Double.valueOf(token.replace("Inf", "Infinity"));
      }
    };
  }

  private List<Object> list() {
    List<Object> list = new ArrayList<>();
    while (!take("]")) {
      list.add(value());
      take(",");
    }
    return list;
  }

  private Map<String, Object> map() {
    Map<String, Object> map = new HashMap<>();
    while (!take("}")) {
      String key = tokens.remove().replace("`", "");
      take(":");
      map.put(key, value());
      take(",");
    }
    return map;
  }

  private Results.Node node() {
    List<String> labels = new ArrayList<>();
    while (take(":")) {
      labels.add(tokens.remove());
    }
    Results.Node node = new Results.Node("n" + nodes++, labels, take("{") ? map() : Map.of());
    take(")");
    return node;
  }

  private Results.Relationship relationship(String start) {
    take(":");
    Results.Relationship relationship =
        new Results.Relationship("", start, "", tokens.remove(), take("{") ? map() : Map.of());
    take("]");
    return relationship;
  }

  private Results.Route path() {
    take("(");
    List<Results.Node> all = new ArrayList<>(List.of(node()));
    List<Results.Relationship> relationships = new ArrayList<>();
    while (!take(">")) {
      boolean backward = take("<");
      take("-");
      take("[");
      relationships.add(relationship(backward ? "" : all.getLast().elementId()));
      take("-");
      take(">");
      take("(");
      all.add(node());
    }
    return new Results.Route(all, relationships);
  }

  private boolean take(String wanted) {
    return wanted.equals(tokens.peek()) && tokens.poll() != null;
  }
}
