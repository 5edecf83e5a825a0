package dev.kindred.sparql;

import dev.kindred.enumerator.search.SearchOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A query's text, and what the protocol may add to it.
///
/// @param defaultGraphs with `namedGraphs`, replaces the query's FROM clauses unless both are empty
/// @param written whether to match triple patterns in the order written
/// @param migration what to move in a cluster, or null to leave that to the node's settings
/// @param optimizer what orders its patterns, or null to leave that to the database's settings
/// @param inference what to infer, or null to leave that to the [SparqlOptions]
public record QueryRequest(
    String text,
    List<String> defaultGraphs,
    List<String> namedGraphs,
    boolean written,
    SearchOptions.@Nullable Migration migration,
    SearchOptions.@Nullable Optimizer optimizer,
    @Nullable Inference inference) {
  public QueryRequest(
      String text,
      List<String> defaultGraphs,
      List<String> namedGraphs,
      boolean written,
      SearchOptions.@Nullable Migration migration,
      SearchOptions.@Nullable Optimizer optimizer) {
    this(text, defaultGraphs, namedGraphs, written, migration, optimizer, null);
  }

  public QueryRequest(
      String text,
      List<String> defaultGraphs,
      List<String> namedGraphs,
      boolean written,
      SearchOptions.@Nullable Migration migration) {
    this(text, defaultGraphs, namedGraphs, written, migration, null);
  }

  public QueryRequest(
      String text, List<String> defaultGraphs, List<String> namedGraphs, boolean written) {
    this(text, defaultGraphs, namedGraphs, written, null);
  }

  /// The options to plan it with, where others are usual.
  SearchOptions search(SearchOptions usual) {
    return usual
        .withWritten(written || usual.written())
        .withMigration(migration == null ? usual.migration() : migration)
        .withOptimizer(optimizer == null ? usual.optimizer() : optimizer);
  }

  QueryRequest withText(String other) {
    return new QueryRequest(
        other, defaultGraphs, namedGraphs, written, migration, optimizer, inference);
  }

  public QueryRequest withInference(@Nullable Inference level) {
    return new QueryRequest(text, defaultGraphs, namedGraphs, written, migration, optimizer, level);
  }

  /// What it infers under some options.
  public Inference inference(SparqlOptions usual) {
    return inference == null ? usual.inference() : inference;
  }

  public static QueryRequest of(String text) {
    return new QueryRequest(text, List.of(), List.of(), false);
  }
}
