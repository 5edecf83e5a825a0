package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Point;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Turns the plain values that callers give and get into Cypher's, and back.
final class JavaValues {
  private static final int MOST_KEPT_NODES = 1024;

  private static final int SMALL = 256;

  private final PropertyGraph graph;

  /// The nodes that were given lately, since rows often repeat theirs.
  private final Map<Node, Results.Node> nodes = new HashMap<>();

  /// Gives the values of one graph, on one thread at a time.
  JavaValues(PropertyGraph graph) {
    this.graph = graph;
  }

  static Value toValue(@Nullable Object given) {
    return switch (given) {
      case null -> Null.NULL;
      case Boolean truth -> Truth.of(truth);
      case Long _, Integer _, Short _, Byte _ -> new Whole(((Number) given).longValue());
      case Double _, Float _ -> new Real(((Number) given).doubleValue());
      case String text when isUnicode(text) -> new Text(text);
      case String _ ->
          throw StatementException.argument("A parameter has half of a surrogate pair");
      case LocalDate _, LocalTime _, OffsetTime _, LocalDateTime _, ZonedDateTime _ ->
          new Moment((Temporal) given);
      case OffsetDateTime time -> new Moment(time.toZonedDateTime());
      case Duration _, Point _ -> (Value) given;
      case java.time.Duration time -> new Duration(0, 0, time.getSeconds(), time.getNano());
      case Period period ->
          new Duration(12L * period.getYears() + period.getMonths(), period.getDays(), 0, 0);
      case byte[] bytes -> new Bytes(bytes.clone());
      case Collection<?> list -> Items.of(list.stream().map(JavaValues::toValue));
      case Map<?, ?> map -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        map.forEach((key, value) -> fields.put(String.valueOf(key), toValue(value)));
        yield new Fields(fields);
      }
      default ->
          throw StatementException.argument(
              "A parameter cannot be a " + given.getClass().getName());
    };
  }

  private static boolean isUnicode(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (Character.isSurrogate(text.charAt(index))) {
        return UTF_8.newEncoder().canEncode(text);
      }
    }
    return true;
  }

  private @Nullable Object toJava(Value value) {
    return switch (value) {
      case Null _ -> null;
      case Truth truth -> truth.isTrue();
      case Whole(long whole) -> whole;
      case Real(double real) -> real;
      case Text(String text) -> text;
      case Moment moment -> moment.time();
      case Duration _, Point _ -> value;
      case Bytes bytes -> bytes.value().clone();
      case Items items -> list(items.values());
      case Fields fields -> map(fields);
      case Node node -> node(node);
      case Relationship relationship -> relationship(relationship);
      case Route route ->
          new Results.Route(
              route.nodes().stream().map(this::node).toList(),
              route.relationships().stream().map(this::relationship).toList());
    };
  }

  List<@Nullable Object> list(List<Value> values) {
    List<@Nullable Object> list = new ArrayList<>(values.size());
    values.forEach(value -> list.add(toJava(value)));
    return list;
  }

  private Map<String, @Nullable Object> map(Fields fields) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    fields.values().forEach((key, value) -> map.put(key, toJava(value)));
    return map;
  }

  private Results.Node node(Node node) {
    if (nodes.size() == MOST_KEPT_NODES) {
      nodes.clear();
    }
    Results.Node known = nodes.get(node);
    if (known == null) {
      List<String> labels = graph.deleted().contains(node) ? List.of() : graph.labels(node);
      known =
          new Results.Node(
              Mapping.elementId(node), labels, Collections.unmodifiableMap(properties(node)));
      if (known.properties().values().stream().allMatch(JavaValues::isSmall)) {
        nodes.put(node, known);
      }
    }
    return known;
  }

  /// What is kept is not charged to the query, so it must be small.
  private static boolean isSmall(@Nullable Object property) {
    return switch (property) {
      case String text -> text.length() <= SMALL;
      case List<?> list -> list.size() <= SMALL / 16 && list.stream().allMatch(JavaValues::isSmall);
      case byte[] _ -> false;
      case null, default -> true;
    };
  }

  private Results.Relationship relationship(Relationship relationship) {
    return new Results.Relationship(
        Mapping.elementId(relationship),
        Mapping.elementId(relationship.start()),
        Mapping.elementId(relationship.end()),
        graph.type(relationship),
        properties(relationship));
  }

  private Map<String, @Nullable Object> properties(Entity entity) {
    return graph.deleted().contains(entity) ? new LinkedHashMap<>() : map(graph.properties(entity));
  }
}
