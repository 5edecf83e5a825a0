package dev.kindred.cypher;

import dev.kindred.engine.QueryControl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// The results of one statement.
final class Answer implements Results {
  List<String> columns = List.of();
  final List<List<Object>> rows = new ArrayList<>();
  Map<String, Long> changes;
  Summary summary;

  static Answer of(Cypher cypher, String text, Map<String, ?> parameters) {
    Answer answer = new Answer();
    cypher
        .prepare(text)
        .run(
            parameters,
            new QueryControl(Duration.ofMinutes(1), QueryControl.defaultMemoryLimit()),
            answer);
    return answer;
  }

  /// The rows in the TCK's notation, sorted.
  static List<String> rows(Cypher cypher, String text) {
    return of(cypher, text, Map.of()).sortedRows();
  }

  List<String> sortedRows() {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(value -> TckValues.write(value, false))
                    .collect(Collectors.joining(" | ")))
        .sorted()
        .toList();
  }

  static long count(Cypher cypher, String text) {
    return (Long) of(cypher, text, Map.of()).rows.getFirst().getFirst();
  }

  @Override
  public void start(List<String> names) {
    columns = names;
  }

  @Override
  public void row(List<Object> values) {
    rows.add(values);
  }

  @Override
  public void finish(Summary summary) {
    this.summary = summary;
    changes = summary.changes();
  }
}
