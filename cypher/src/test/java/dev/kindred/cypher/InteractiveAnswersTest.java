package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.csv.ImportOptions;
import dev.kindred.propertygraph.csv.Source;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Compares LDBC's Interactive reads with the rows that Neo4j gives on the same small network.
class InteractiveAnswersTest {
  /// For each query whose rows may tie, the columns that it sorts by.
  private static final Map<String, List<Integer>> SORTED_BY =
      Map.of("interactive-complex-14.cypher", List.of(1));

  /// The columns that `collect` fills, in no fixed order.
  private static final Set<String> COLLECTED =
      Set.of("friendUniversities", "friendCompanies", "tagNames");

  @Test
  void everyCallGivesNeo4jsRows() throws IOException {
    Path folder = SharedData.unpacked("cypher.tar.xz").resolve("snb");
    List<String> arguments = Files.readAllLines(folder.resolve("import-args"));
    Function<String, List<Source>> sources =
        flag ->
            arguments.stream()
                .filter(each -> each.startsWith(flag))
                .map(each -> Source.parse(each.substring(flag.length()), folder))
                .toList();
    List<String> calls = Files.readAllLines(folder.resolve("answers.jsonl"));
    assertThat(calls).hasSize(67);
    try (TestStore store = new TestStore()) {
      ImportTest.importInto(
          store,
          ImportOptions.DEFAULTS.withDelimiter('|').with(ImportOptions.Flag.INTEGER_IDS),
          sources.apply("--nodes="),
          sources.apply("--relationships="));
      Cypher cypher = new Cypher(store.database());
      // In the second round, most calls run on a plan that was made for another.
      for (String line : Collections.nCopies(2, calls).stream().flatMap(List::stream).toList()) {
        Map<String, Object> call = JsonParameters.parse(line, "The call");
        String query = (String) call.get("query");
        Answer answer =
            Answer.of(
                cypher,
                Files.readString(folder.resolve("queries").resolve(query)),
                JsonParameters.fields(call.get("parameters"), "Its parameters"));
        List<List<Object>> expected = rows((List<?>) call.get("rows"), answer.columns);
        List<List<Object>> actual = rows(answer.rows, answer.columns);
        List<Integer> keys =
            SORTED_BY.getOrDefault(
                query, IntStream.range(0, answer.columns.size()).boxed().toList());
        String name = query + " " + call.get("parameters");
        assertThat(actual).as(name).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(columns(actual, keys)).as(name).isEqualTo(columns(expected, keys));
      }
    }
  }

  private static List<List<Object>> rows(List<?> given, List<String> names) {
    List<List<Object>> rows = new ArrayList<>();
    for (Object each : given) {
      List<Object> row = new ArrayList<>((List<?>) each);
      for (int column = 0; column < row.size(); column++) {
        if (COLLECTED.contains(names.get(column))) {
          row.set(
              column, ((List<?>) row.get(column)).stream().map(String::valueOf).sorted().toList());
        } else if (names.get(column).equals("pathWeight")) {
          // The file writes 2.0 as 2.
          row.set(column, ((Number) row.get(column)).doubleValue());
        }
      }
      rows.add(row);
    }
    return rows;
  }

  private static List<List<Object>> columns(List<List<Object>> rows, List<Integer> kept) {
    return rows.stream().map(row -> kept.stream().map(row::get).toList()).toList();
  }
}
