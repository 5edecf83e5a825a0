package dev.kindred.cypher;

import dev.kindred.cypher.function.Functions;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Takes the results of a statement. A value is null, a [Boolean], a [Long], a [Double], a
/// [String], a `LocalDate`, `LocalTime`, `OffsetTime`, `LocalDateTime` or `ZonedDateTime`, a
/// [Value.Duration], a [Value.Point], a `byte[]`, a [List] or a [Map] of values, or one of the
/// records here.
public interface Results {
  record Node(String elementId, List<String> labels, Map<String, @Nullable Object> properties) {
    /// What Cypher's `id()` gives for it.
    public long id() {
      return Functions.id(elementId);
    }
  }

  record Relationship(
      String elementId,
      String startNodeElementId,
      String endNodeElementId,
      String type,
      Map<String, @Nullable Object> properties) {
    /// What Cypher's `id()` gives for it.
    public long id() {
      return Functions.id(elementId);
    }

    public long startNodeId() {
      return Functions.id(startNodeElementId);
    }

    public long endNodeId() {
      return Functions.id(endNodeElementId);
    }
  }

  /// Its nodes, with a relationship between each two.
  record Route(List<Node> nodes, List<Relationship> relationships) {}

  /// Comes once, before any row.
  void start(List<String> columns);

  void row(List<@Nullable Object> values);

  /// Comes last, and only if the statement has run to its end. Outside a [CypherTransaction], its
  /// changes are then durable.
  void finish(Summary summary);
}
