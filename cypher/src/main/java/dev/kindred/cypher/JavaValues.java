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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Turns the plain values that callers give and get into Cypher's, and back.
final class JavaValues {
  private JavaValues() {}

  static Value toValue(@Nullable Object given) {
    return switch (given) {
      case null -> Null.NULL;
      case Boolean truth -> Truth.of(truth);
      case Long _, Integer _, Short _, Byte _ -> new Whole(((Number) given).longValue());
      case Double _, Float _ -> new Real(((Number) given).doubleValue());
      case String text when UTF_8.newEncoder().canEncode(text) -> new Text(text);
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

  static @Nullable Object toJava(Value value, PropertyGraph graph) {
    return switch (value) {
      case Null _ -> null;
      case Truth truth -> truth.isTrue();
      case Whole(long whole) -> whole;
      case Real(double real) -> real;
      case Text(String text) -> text;
      case Moment moment -> moment.time();
      case Duration _, Point _ -> value;
      case Bytes bytes -> bytes.value().clone();
      case Items items -> list(items.values(), graph);
      case Fields fields -> map(fields, graph);
      case Node node -> node(node, graph);
      case Relationship relationship -> relationship(relationship, graph);
      case Route route ->
          new Results.Route(
              route.nodes().stream().map(node -> node(node, graph)).toList(),
              route.relationships().stream().map(each -> relationship(each, graph)).toList());
    };
  }

  static List<@Nullable Object> list(List<Value> values, PropertyGraph graph) {
    List<@Nullable Object> list = new ArrayList<>(values.size());
    values.forEach(value -> list.add(toJava(value, graph)));
    return list;
  }

  private static Map<String, @Nullable Object> map(Fields fields, PropertyGraph graph) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    fields.values().forEach((key, value) -> map.put(key, toJava(value, graph)));
    return map;
  }

  private static Results.Node node(Node node, PropertyGraph graph) {
    return new Results.Node(
        Mapping.elementId(node),
        graph.deleted().contains(node) ? List.of() : graph.labels(node),
        properties(node, graph));
  }

  private static Results.Relationship relationship(Relationship relationship, PropertyGraph graph) {
    return new Results.Relationship(
        Mapping.elementId(relationship),
        Mapping.elementId(relationship.start()),
        Mapping.elementId(relationship.end()),
        graph.type(relationship),
        properties(relationship, graph));
  }

  private static Map<String, @Nullable Object> properties(Entity entity, PropertyGraph graph) {
    return graph.deleted().contains(entity)
        ? new LinkedHashMap<>()
        : map(graph.properties(entity), graph);
  }
}
