package dev.kindred.cypher;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What is known of a statement once it has run.
///
/// @param changes how many of each sort there were, such as `nodesCreated`; empty for a read
/// @param plan the last step of the plan, under EXPLAIN or PROFILE
public record Summary(Effect effect, Map<String, Long> changes, @Nullable Step plan) {
  public static final Summary READ = new Summary(Effect.READ, Map.of(), null);

  /// What a statement does, as Neo4j's drivers tell statements apart.
  public enum Effect {
    READ,
    /// It changes the graph and returns nothing.
    WRITE,
    READ_WRITE,
    /// It changes constraints or indexes.
    SCHEMA
  }

  /// A step of a plan, and those that give it rows.
  ///
  /// @param rows how many it gave, or null if it did not run
  public record Step(
      String operator,
      String details,
      double estimatedRows,
      @Nullable Long rows,
      List<Step> inputs) {}
}
