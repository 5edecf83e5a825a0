package dev.kindred.cypher.text;

import com.google.gson.stream.JsonWriter;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.formats.output.ByteOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Writes a reply of Neo4j's Query API: one JSON object, or a line for each event.
public final class JsonResults implements Results {
  private static final List<String> COUNTERS =
      List.of(
          "nodesCreated",
          "nodesDeleted",
          "relationshipsCreated",
          "relationshipsDeleted",
          "propertiesSet",
          "labelsAdded",
          "labelsRemoved",
          "indexesAdded",
          "indexesRemoved",
          "constraintsAdded",
          "constraintsRemoved",
          "systemUpdates");

  private final ByteOutput output;
  private final Style style;
  private final boolean withCounters;
  private final Function<@Nullable Summary, Map<String, Object>> more;
  private final StringWriter text = new StringWriter();
  private JsonWriter json = new JsonWriter(text);
  private boolean hasRows;

  /// The form of a reply.
  ///
  /// @param typed whether each value comes with its type
  /// @param inLines whether it is JSON Lines
  public record Style(boolean typed, boolean inLines) {
    public static final Style PLAIN = new Style(false, false);
  }

  private interface Part {
    void write() throws IOException;
  }

  /// A writer of one reply.
  ///
  /// @param more gives the fields that end the reply, from the summary if a statement ran
  public JsonResults(
      OutputStream stream,
      Style style,
      boolean withCounters,
      Function<@Nullable Summary, Map<String, Object>> more) {
    this.output = new ByteOutput(stream);
    this.style = style;
    this.withCounters = withCounters;
    this.more = more;
  }

  @Override
  public void start(List<String> columns) {
    if (style.inLines()) {
      event("Header", () -> writePlain(Map.of("fields", columns)));
      return;
    }
    write(
        () -> {
          json.beginObject().name("data").beginObject().name("fields");
          writePlain(columns);
          json.name("values").beginArray();
        });
  }

  @Override
  public void row(List<@Nullable Object> values) {
    hasRows = true;
    Part row = () -> new JsonValues(json, style.typed()).writeAll(values);
    if (style.inLines()) {
      event("Record", row);
    } else {
      write(row);
    }
    output.endRow();
  }

  @Override
  public void finish(Summary summary) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (withCounters) {
      fields.put("counters", counters(summary.changes()));
    }
    Summary.Step plan = summary.plan();
    if (plan != null) {
      fields.put(plan.rows() == null ? "queryPlan" : "profiledQueryPlan", step(plan));
    }
    fields.putAll(more.apply(summary));
    end(() -> json.endArray().endObject(), fields);
  }

  /// Writes the whole reply to a request that had no statement.
  public void finishWithoutStatement() {
    if (style.inLines()) {
      event("Header", () -> writePlain(Map.of()));
    }
    end(() -> json.beginObject(), more.apply(null));
  }

  /// Whether rows have been written, and [#fail] can still follow them.
  public boolean canFailAfterRows() {
    return hasRows && style.inLines();
  }

  /// Ends the reply with an error. Only one in lines may have been started.
  public void fail(String code, String message) {
    Map<String, Object> error = new LinkedHashMap<>();
    error.put("code", code);
    error.put("message", message);
    if (style.inLines()) {
      event("Error", () -> writePlain(List.of(error)));
    } else {
      write(() -> writePlain(Map.of("errors", List.of(error))));
      output.write('\n');
    }
    output.flush();
  }

  private void end(Part opening, Map<String, Object> fields) {
    if (style.inLines()) {
      event("Summary", () -> writePlain(fields));
    } else {
      write(
          () -> {
            opening.write();
            for (Map.Entry<String, Object> field : fields.entrySet()) {
              json.name(field.getKey());
              writePlain(field.getValue());
            }
            json.endObject();
          });
      output.write('\n');
    }
    output.flush();
  }

  private static Map<String, Object> counters(Map<String, Long> changes) {
    Map<String, Object> counters = new LinkedHashMap<>();
    COUNTERS.forEach(name -> counters.put(name, changes.getOrDefault(name, 0L)));
    counters.put("containsUpdates", changes.values().stream().anyMatch(count -> count > 0));
    counters.put("containsSystemUpdates", false);
    return counters;
  }

  private static Map<String, Object> step(Summary.Step step) {
    Map<String, Object> fields = new LinkedHashMap<>();
    Map<String, Object> arguments = new LinkedHashMap<>();
    fields.put("operatorType", step.operator());
    arguments.put("Details", step.details());
    arguments.put("EstimatedRows", step.estimatedRows());
    if (step.rows() != null) {
      arguments.put("Rows", step.rows());
      fields.put("records", step.rows());
    }
    fields.put("arguments", arguments);
    fields.put("identifiers", List.of());
    fields.put("children", step.inputs().stream().map(JsonResults::step).toList());
    return fields;
  }

  private void event(String name, Part body) {
    write(
        () -> {
          json.beginObject().name("$event").value(name).name("_body");
          body.write();
          json.endObject();
        });
    output.write('\n');
    json = new JsonWriter(text);
  }

  private void writePlain(Object value) throws IOException {
    new JsonValues(json, false).write(value);
  }

  private void write(Part part) {
    try {
      part.write();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    output.write(text.toString());
    text.getBuffer().setLength(0);
  }
}
