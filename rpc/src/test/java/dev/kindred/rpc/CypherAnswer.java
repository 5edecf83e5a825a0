package dev.kindred.rpc;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.cypher.testing.RandomStatements;
import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/// The rows of a statement as text, with the ids of their elements, and without what Cypher leaves
/// open. As in [RandomStatements], a column whose name starts with `bag` is in no fixed order.
final class CypherAnswer implements Results {
  static final List<String> FAILS = List.of("fails");

  private static final Pattern SORTED = Pattern.compile("ORDER BY [^{}]*$");

  private final List<String> rows = new ArrayList<>();
  private List<String> columns = List.of();

  private CypherAnswer() {}

  /// The rows, or [#FAILS] if the statement is at fault.
  static List<String> of(Cypher cypher, String statement) {
    CypherAnswer answer = new CypherAnswer();
    try {
      cypher.prepare(statement).run(RandomStatements.PARAMETERS, new QueryControl(), answer);
    } catch (StatementException _) {
      // Which row fails first is open.
      return FAILS;
    }
    return SORTED.matcher(statement).find() ? answer.rows : answer.rows.stream().sorted().toList();
  }

  @Override
  public void start(List<String> names) {
    columns = names;
  }

  @Override
  public void row(List<Object> values) {
    rows.add(
        IntStream.range(0, values.size())
            .mapToObj(
                column ->
                    columns.get(column).startsWith("bag")
                            && values.get(column) instanceof List<?> bag
                        ? bag.stream().map(CypherAnswer::text).sorted().toList().toString()
                        : text(values.get(column)))
            .collect(Collectors.joining(" | ")));
  }

  @Override
  public void finish(Summary summary) {}

  private static String text(Object value) {
    return switch (value) {
      case null -> "null";
      case String text -> "'" + text + "'";
      // A mean is rounded at each step, and the two zeros are one group.
      case Double number -> String.valueOf((float) (number + 0.0));
      case List<?> list -> list.stream().map(CypherAnswer::text).toList().toString();
      case Map<?, ?> map ->
          map.entrySet().stream()
              .map(entry -> entry.getKey() + ":" + text(entry.getValue()))
              .sorted()
              .collect(Collectors.joining(" ", "{", "}"));
      case Node node ->
          node.elementId() + node.labels().stream().sorted().toList() + text(node.properties());
      case Relationship link ->
          String.join(
              " ",
              link.elementId(),
              link.startNodeElementId(),
              link.type(),
              link.endNodeElementId(),
              text(link.properties()));
      case Route route -> text(route.nodes()) + text(route.relationships());
      default -> value.toString();
    };
  }
}
