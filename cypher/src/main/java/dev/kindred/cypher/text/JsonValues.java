package dev.kindred.cypher.text;

import com.google.gson.stream.JsonWriter;
import dev.kindred.cypher.Results.Node;
import dev.kindred.cypher.Results.Relationship;
import dev.kindred.cypher.Results.Route;
import dev.kindred.propertygraph.value.Value;
import java.io.IOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Writes values as JSON. A typed one is `{"$type": "Integer", "_value": "7"}`, with a number as a
/// string, so that no reader rounds it.
record JsonValues(JsonWriter json, boolean typed) {
  void write(@Nullable Object value) throws IOException {
    if (typed) {
      json.beginObject().name("$type").value(type(value)).name("_value");
    }
    switch (value) {
      case null -> json.nullValue();
      case Boolean truth -> json.value(truth);
      case Number number when !typed && Double.isFinite(number.doubleValue()) -> json.value(number);
      case List<?> list -> writeAll(list);
      case Map<?, ?> map -> writeFields(map);
      case Node node -> {
        json.beginObject().name(typed ? "_element_id" : "elementId").value(node.elementId());
        json.name(typed ? "_labels" : "labels").beginArray();
        for (String label : node.labels()) {
          json.value(label);
        }
        json.endArray();
        endWith(node.properties());
      }
      case Relationship relationship -> {
        json.beginObject()
            .name(typed ? "_element_id" : "elementId")
            .value(relationship.elementId())
            .name(typed ? "_start_node_element_id" : "startNodeElementId")
            .value(relationship.startNodeElementId())
            .name(typed ? "_end_node_element_id" : "endNodeElementId")
            .value(relationship.endNodeElementId())
            .name(typed ? "_type" : "type")
            .value(relationship.type());
        endWith(relationship.properties());
      }
      case Route(List<Node> nodes, List<Relationship> relationships) -> {
        json.beginArray();
        for (int place = 0; place < relationships.size(); place++) {
          write(nodes.get(place));
          write(relationships.get(place));
        }
        write(nodes.getLast());
        json.endArray();
      }
      default -> json.value(text(value));
    }
    if (typed) {
      json.endObject();
    }
  }

  /// An array that has no type itself.
  void writeAll(List<?> values) throws IOException {
    json.beginArray();
    for (Object value : values) {
      write(value);
    }
    json.endArray();
  }

  private void writeFields(Map<?, ?> fields) throws IOException {
    json.beginObject();
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      json.name(String.valueOf(field.getKey()));
      write(field.getValue());
    }
    json.endObject();
  }

  private void endWith(Map<?, ?> properties) throws IOException {
    json.name(typed ? "_properties" : "properties");
    writeFields(properties);
    json.endObject();
  }

  private static String text(Object value) {
    return switch (value) {
      case LocalTime time -> DateTimeFormatter.ISO_LOCAL_TIME.format(time);
      case OffsetTime time -> DateTimeFormatter.ISO_OFFSET_TIME.format(time);
      case LocalDateTime time -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
      case ZonedDateTime time -> DateTimeFormatter.ISO_ZONED_DATE_TIME.format(time);
      case Value.Point(int srid, List<Double> coordinates) ->
          coordinates.stream()
              .map(String::valueOf)
              .collect(
                  Collectors.joining(
                      " ",
                      "SRID=" + srid + (coordinates.size() > 2 ? ";POINT Z (" : ";POINT ("),
                      ")"));
      case byte[] bytes -> Base64.getEncoder().encodeToString(bytes);
      default -> value.toString();
    };
  }

  private static String type(@Nullable Object value) {
    return switch (value) {
      case null -> "Null";
      case Boolean _ -> "Boolean";
      case Long _ -> "Integer";
      case Double _ -> "Float";
      case String _ -> "String";
      case byte[] _ -> "Base64";
      case List<?> _ -> "List";
      case Map<?, ?> _ -> "Map";
      case LocalDate _ -> "Date";
      case OffsetTime _ -> "Time";
      case LocalTime _ -> "LocalTime";
      case LocalDateTime _ -> "LocalDateTime";
      case ZonedDateTime time ->
          time.getZone() instanceof ZoneOffset ? "OffsetDateTime" : "ZonedDateTime";
      case Value.Duration _ -> "Duration";
      case Value.Point _ -> "Point";
      case Node _ -> "Node";
      case Relationship _ -> "Relationship";
      case Route _ -> "Path";
      default -> throw new IllegalArgumentException(value.getClass().getName());
    };
  }
}
