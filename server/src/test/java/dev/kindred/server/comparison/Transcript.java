package dev.kindred.server.comparison;

import dev.kindred.cypher.testing.RandomStatements;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.neo4j.driver.Record;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.summary.SummaryCounters;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Path;
import org.neo4j.driver.types.Relationship;

/// What a server answers to a statement, as one line that leaves out what Cypher leaves open.
final class Transcript {
  private static final Pattern SORTED = Pattern.compile("ORDER BY [^{}]*$");

  private static final int MOST_ROWS = 200_000;

  private Transcript() {}

  /// The rows or the error's code, and after a write its counters and the whole graph.
  static String of(Session session, String statement, boolean writes) {
    String answer;
    try {
      Result result = session.run("CYPHER 5 " + statement, RandomStatements.PARAMETERS);
      List<String> all = result.stream().limit(MOST_ROWS).map(Transcript::row).toList();
      if (all.size() == MOST_ROWS) {
        result.consume();
        return "too many rows to compare";
      }
      Stream<String> rows = all.stream();
      answer =
          (SORTED.matcher(statement).find() ? rows : rows.sorted()).toList()
              + (writes ? counters(result.consume().counters()) : "");
    } catch (Neo4jException e) {
      answer = e.code();
    }
    return writes
        ? answer
            + " leaves "
            + of(session, "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) RETURN a, r, b.id AS id", false)
        : answer;
  }

  private static String counters(SummaryCounters counted) {
    return " nodes +%d -%d, relationships +%d -%d, labels +%d -%d, properties %d"
        .formatted(
            counted.nodesCreated(),
            counted.nodesDeleted(),
            counted.relationshipsCreated(),
            counted.relationshipsDeleted(),
            counted.labelsAdded(),
            counted.labelsRemoved(),
            counted.propertiesSet());
  }

  private static String row(Record row) {
    return row.fields().stream()
        .map(
            field ->
                field.key().startsWith("bag")
                    ? field.value().asList().stream()
                        .map(Transcript::text)
                        .sorted()
                        .toList()
                        .toString()
                    : text(field.value().asObject()))
        .collect(Collectors.joining(" | "));
  }

  private static String text(Object value) {
    return switch (value) {
      case null -> "null";
      case String text -> "'" + text + "'";
      // A mean is rounded at each step, and the two zeros are one group.
      case Double number -> String.valueOf((float) (number + 0.0));
      case List<?> list -> list.stream().map(Transcript::text).toList().toString();
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(entry -> entry.getKey() + ":" + text(entry.getValue()))
              .sorted()
              .collect(Collectors.joining(" ", "{", "}"));
      case Node node ->
          "("
              + StreamSupport.stream(node.labels().spliterator(), false)
                  .sorted()
                  .collect(Collectors.joining(":"))
              + text(node.asMap())
              + ")";
      case Relationship relationship ->
          "[" + relationship.type() + text(relationship.asMap()) + "]";
      case Path path ->
          "<"
              + path.start().get("id")
              + StreamSupport.stream(path.spliterator(), false)
                  .map(
                      step ->
                          " "
                              + step.relationship().type()
                              + step.relationship().get("id")
                              + " "
                              + step.end().get("id"))
                  .collect(Collectors.joining())
              + ">";
      default -> value.toString();
    };
  }
}
