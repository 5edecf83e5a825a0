package dev.kindred.cypher;

import com.google.gson.stream.JsonWriter;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.TextTable;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/// Writes a statement's results as text. Its end is written only if the statement ran to its end.
public final class ResultWriter implements Results {
  public enum Format {
    TABLE,
    JSON,
    CSV,
    TSV;

    /// The format of a short name, which may be one that only RDF has.
    public static Format named(String name) {
      return Stream.of(values())
          .filter(format -> format.name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new KindredException(
                      "The results of Cypher can be written as table, json, csv or tsv, and not as "
                          + name));
    }
  }

  private final Format format;
  private final ByteOutput output;
  private final boolean withCounters;
  private final StringWriter text = new StringWriter();
  private final JsonWriter json = new JsonWriter(text);
  private @Nullable TextTable table;

  /// A writer of a table, of CSV or TSV, or of JSON in the shape of Neo4j's Query API, to which
  /// `withCounters` adds the counts of the changes.
  public ResultWriter(Format format, OutputStream stream, boolean withCounters) {
    this.format = format;
    this.output = new ByteOutput(stream);
    this.withCounters = withCounters;
  }

  @Override
  public void start(List<String> columns) {
    if (format == Format.JSON) {
      writeJson(
          () ->
              write(json.beginObject().name("data").beginObject().name("fields"), columns)
                  .name("values")
                  .beginArray());
    } else if (format == Format.TABLE) {
      table = columns.isEmpty() ? null : new TextTable(columns, output);
    } else if (!columns.isEmpty()) {
      row(new ArrayList<>(columns));
    }
  }

  @Override
  public void row(List<@Nullable Object> values) {
    if (format == Format.JSON) {
      writeJson(() -> write(json, values));
    } else if (table != null) {
      table.add(values.stream().map(ResultWriter::literal).toArray(String[]::new));
    } else {
      Object[] cells =
          values.stream()
              .map(
                  value ->
                      value == null ? "" : value instanceof String plain ? plain : literal(value))
              .toArray();
      output.write(
          format == Format.CSV
              ? CSVFormat.RFC4180.format(cells) + "\r\n"
              : CSVFormat.POSTGRESQL_TEXT.format(cells) + "\n");
    }
    output.endRow();
  }

  @Override
  public void finish(Summary summary) {
    Map<String, Long> changes = summary.changes();
    if (format == Format.JSON) {
      writeJson(
          () -> {
            json.endArray().endObject();
            if (withCounters) {
              Map<String, Object> counters = new LinkedHashMap<>(changes);
              counters.put(
                  "containsUpdates", changes.values().stream().anyMatch(count -> count > 0));
              write(json.name("counters"), counters);
            }
            return json.endObject();
          });
      output.write("\n");
    } else if (format == Format.TABLE) {
      Optional.ofNullable(table).ifPresent(TextTable::finish);
      changes.forEach(
          (change, count) -> output.write(count == 0 ? "" : change + ": " + count + "\n"));
    }
    output.flush();
  }

  private interface JsonStep {
    JsonWriter run() throws IOException;
  }

  private void writeJson(JsonStep step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    output.write(text.toString());
    text.getBuffer().setLength(0);
  }

  private static JsonWriter write(JsonWriter json, @Nullable Object value) throws IOException {
    return switch (value) {
      case null -> json.nullValue();
      case Boolean truth -> json.value(truth);
      case Double real when !Double.isFinite(real) -> json.value(real.toString());
      case Number number -> json.value(number);
      case List<?> list -> {
        json.beginArray();
        for (Object element : list) {
          write(json, element);
        }
        yield json.endArray();
      }
      case Map<?, ?> map -> {
        json.beginObject();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
          write(json.name(String.valueOf(entry.getKey())), entry.getValue());
        }
        yield json.endObject();
      }
      case Node node ->
          write(
                  write(
                          json.beginObject()
                              .name("elementId")
                              .value(node.elementId())
                              .name("labels"),
                          node.labels())
                      .name("properties"),
                  node.properties())
              .endObject();
      case Relationship relationship ->
          write(
                  json.beginObject()
                      .name("elementId")
                      .value(relationship.elementId())
                      .name("startNodeElementId")
                      .value(relationship.startNodeElementId())
                      .name("endNodeElementId")
                      .value(relationship.endNodeElementId())
                      .name("type")
                      .value(relationship.type())
                      .name("properties"),
                  relationship.properties())
              .endObject();
      case Route route ->
          write(
              json,
              IntStream.range(0, 2 * route.nodes().size() - 1)
                  .mapToObj(
                      place ->
                          place % 2 == 0
                              ? route.nodes().get(place / 2)
                              : route.relationships().get(place / 2))
                  .toList());
      default -> json.value(value.toString());
    };
  }

  /// A value as Cypher writes it.
  private static String literal(@Nullable Object value) {
    return switch (value) {
      case null -> "null";
      case String text -> quoted(text);
      case List<?> list ->
          list.stream().map(ResultWriter::literal).collect(Collectors.joining(", ", "[", "]"));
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
      default -> value.toString();
    };
  }

  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      int escape = "\"\\\n\r\t\b\f".indexOf(character);
      if (escape >= 0) {
        quoted.append('\\').append("\"\\nrtbf".charAt(escape));
      } else if (character < ' ' || character == 0x7F) {
        quoted.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(character));
      } else {
        quoted.append(character);
      }
    }
    return quoted.append('"').toString();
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
