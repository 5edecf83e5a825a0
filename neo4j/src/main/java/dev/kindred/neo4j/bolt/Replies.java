package dev.kindred.neo4j.bolt;

import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.propertygraph.value.Value;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.summary.Plan;
import org.neo4j.driver.summary.QueryProfile;
import org.neo4j.driver.summary.ResultSummary;
import org.neo4j.driver.summary.SummaryCounters;
import org.neo4j.driver.types.IsoDuration;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Path;
import org.neo4j.driver.types.Point;
import org.neo4j.driver.types.Relationship;

/// Turns what the driver gives into the values of [Results], which our writers take.
final class Replies {
  private Replies() {}

  static List<@Nullable Object> row(org.neo4j.driver.Record record) {
    List<@Nullable Object> row = new ArrayList<>(record.size());
    record.values().forEach(cell -> row.add(value(cell.asObject())));
    return row;
  }

  private static @Nullable Object value(@Nullable Object given) {
    return switch (given) {
      case null -> null;
      case Boolean _, Long _, Double _, String _, byte[] _ -> given;
      case Node node -> node(node);
      case Relationship relationship -> relationship(relationship);
      case Path path ->
          new Results.Route(
              all(path.nodes()).map(Replies::node).toList(),
              all(path.relationships()).map(Replies::relationship).toList());
      case List<?> list -> {
        List<@Nullable Object> items = new ArrayList<>(list.size());
        list.forEach(item -> items.add(value(item)));
        yield items;
      }
      case Map<?, ?> map -> fields(map);
      case OffsetDateTime time -> time.toZonedDateTime();
      case Temporal _ -> given;
      case IsoDuration time ->
          new Value.Duration(time.months(), time.days(), time.seconds(), time.nanoseconds());
      case Point point ->
          new Value.Point(
              point.srid(),
              Double.isNaN(point.z())
                  ? List.of(point.x(), point.y())
                  : List.of(point.x(), point.y(), point.z()));
      // A type of a later Neo4j, such as a vector.
      default -> given.toString();
    };
  }

  private static Results.Node node(Node node) {
    return new Results.Node(node.elementId(), all(node.labels()).toList(), fields(node.asMap()));
  }

  private static Results.Relationship relationship(Relationship given) {
    return new Results.Relationship(
        given.elementId(),
        given.startNodeElementId(),
        given.endNodeElementId(),
        given.type(),
        fields(given.asMap()));
  }

  private static Map<String, @Nullable Object> fields(Map<?, ?> map) {
    Map<String, @Nullable Object> fields = new TreeMap<>();
    map.forEach((key, field) -> fields.put(String.valueOf(key), value(field)));
    return fields;
  }

  private static <T> Stream<T> all(Iterable<T> items) {
    return StreamSupport.stream(items.spliterator(), false);
  }

  static Summary summary(ResultSummary summary) {
    SummaryCounters counters = summary.counters();
    Map<String, Long> changes = new LinkedHashMap<>();
    changes.put("nodesCreated", (long) counters.nodesCreated());
    changes.put("nodesDeleted", (long) counters.nodesDeleted());
    changes.put("relationshipsCreated", (long) counters.relationshipsCreated());
    changes.put("relationshipsDeleted", (long) counters.relationshipsDeleted());
    changes.put("propertiesSet", (long) counters.propertiesSet());
    changes.put("labelsAdded", (long) counters.labelsAdded());
    changes.put("labelsRemoved", (long) counters.labelsRemoved());
    changes.put("indexesAdded", (long) counters.indexesAdded());
    changes.put("indexesRemoved", (long) counters.indexesRemoved());
    changes.put("constraintsAdded", (long) counters.constraintsAdded());
    changes.put("constraintsRemoved", (long) counters.constraintsRemoved());
    Summary.Effect effect =
        switch (summary.queryType()) {
          case READ_ONLY -> Summary.Effect.READ;
          case WRITE_ONLY -> Summary.Effect.WRITE;
          case READ_WRITE -> Summary.Effect.READ_WRITE;
          case SCHEMA_WRITE -> Summary.Effect.SCHEMA;
          case null -> Summary.Effect.READ_WRITE;
        };
    return new Summary(
        effect,
        effect == Summary.Effect.READ ? Map.of() : changes,
        summary
            .queryProfile()
            .map(Replies::step)
            .or(() -> summary.queryPlan().map(Replies::step))
            .orElse(null));
  }

  private static Summary.Step step(Plan plan) {
    org.neo4j.driver.Value absent = org.neo4j.driver.Values.NULL;
    return new Summary.Step(
        plan.operatorType().replaceFirst("@.*", ""),
        plan.arguments().getOrDefault("Details", absent).asString(""),
        plan.arguments().getOrDefault("EstimatedRows", absent).asDouble(0),
        plan instanceof QueryProfile profile ? Long.valueOf(profile.rows().orElse(0)) : null,
        plan.children().stream().map(Replies::step).toList());
  }
}
