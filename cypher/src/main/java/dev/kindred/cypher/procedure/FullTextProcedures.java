package dev.kindred.cypher.procedure;

import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.procedure.Procedure.Field;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.constraint.Declaration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;

/// The procedures under `db.index.fulltext`. They look an index up at each call, so that a kept
/// plan never outlives it.
public final class FullTextProcedures {
  private static final String PREFIX = "db.index.fulltext.";
  private static final String NODES = PREFIX + "queryNodes";
  private static final String RELATIONSHIPS = PREFIX + "queryRelationships";
  private static final Set<String> OPTIONS = Set.of("skip", "limit", "analyzer");
  private static final List<Field> INPUTS =
      List.of(
          new Field("indexName", "STRING", null),
          new Field("queryString", "STRING", null),
          new Field("options", "MAP", new Value.Fields(Collections.emptySortedMap())));

  private FullTextProcedures() {}

  /// Whether a procedure's nodes are all in the graph, unlike those of a diagram.
  public static boolean givesStoredNodes(Procedure procedure) {
    return procedure.name().equals(NODES);
  }

  static List<Procedure> all() {
    return List.of(
        new Procedure(
            NODES,
            "Gives the nodes of a full-text index that match a search, best first.",
            INPUTS,
            Field.all("node NODE, score FLOAT"),
            (arguments, graph, evaluation) -> search(false, arguments, graph, evaluation)),
        new Procedure(
            RELATIONSHIPS,
            "Gives the relationships of a full-text index that match a search, best first.",
            INPUTS,
            Field.all("relationship RELATIONSHIP, score FLOAT"),
            (arguments, graph, evaluation) -> search(true, arguments, graph, evaluation)),
        BuiltIns.table(
            PREFIX + "listAvailableAnalyzers",
            "Lists the analyzers that a full-text index may name.",
            "analyzer STRING, description STRING, stopwords LIST<STRING>",
            (_, _) ->
                List.of(
                    Rows.of(
                        FullTextOptions.ANALYZER,
                        "Splits text into Unicode's words and ignores case. Text with a language tag is analysed by that.",
                        List.of()))),
        BuiltIns.idle(PREFIX + "awaitEventuallyConsistentIndexRefresh", List.of()));
  }

  private static List<List<Value>> search(
      boolean onEdges, List<Value> arguments, PropertyGraph graph, Evaluation evaluation) {
    Declaration index = index(text(arguments, 0), onEdges, graph);
    Map<String, Value> options =
        arguments.getLast() instanceof Value.Fields given ? given.values() : Map.of();
    for (String name : options.keySet()) {
      if (!OPTIONS.contains(name)) {
        throw failure(
            "A full-text search has no option `" + name + "`, only `skip`, `limit` and `analyzer`");
      }
    }
    if (options.containsKey("analyzer")) {
      FullTextOptions.checkAnalyzer(options.get("analyzer"));
    }
    long skip = count(options, "skip", 0);
    long limit = count(options, "limit", Long.MAX_VALUE);
    return new FullTextSearch(index, graph, evaluation)
        .bestFirst(text(arguments, 1))
        .skip(skip)
        .limit(limit)
        .map(hit -> Rows.of(hit.entity(), hit.score()))
        .toList();
  }

  private static Declaration index(String name, boolean onEdges, PropertyGraph graph) {
    Declaration index =
        Declaration.all(graph.graph().metadata()).stream()
            .filter(each -> each.name().equals(name) && each.sort() == Declaration.Sort.FULLTEXT)
            .findAny()
            .orElseThrow(
                () ->
                    failure(
                        "There is no full-text index `"
                            + name
                            + "`. CREATE FULLTEXT INDEX makes one"));
    if (index.onEdges() != onEdges) {
      throw failure(
          "The index `"
              + name
              + "` is on "
              + (onEdges ? "nodes. Call " + NODES : "relationships. Call " + RELATIONSHIPS));
    }
    return index;
  }

  private static String text(List<Value> arguments, int place) {
    if (arguments.get(place) instanceof Value.Text(String text)) {
      return text;
    }
    throw failure(
        "The argument '" + INPUTS.get(place).name() + "' of a full-text search cannot be null");
  }

  private static long count(Map<String, Value> options, String name, long absent) {
    return switch (options.get(name)) {
      case null -> absent;
      case Value.Whole(long count) when count >= 0 -> count;
      default -> throw failure("The option `" + name + "` takes an integer that is not negative");
    };
  }

  static StatementException failure(String message) {
    return new StatementException(StatementException.Reason.PROCEDURE_FAILED, message);
  }
}
