package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// Runs the files in `src/test/resources/golden`: data, then queries, each with its rows and
/// perhaps its plan.
///
/// Rows are worked out from the specification, and must also hold in the written order and without
/// rules. `== query fires=Rule` and `spares=Rule` name a rule that must or must not fire.
class GoldenTest {
  @TestFactory
  Stream<DynamicTest> files() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/golden"))) {
      for (Path file : files.sorted().toList()) {
        List<List<String>> sections =
            Stream.of(Files.readString(file).split("(?m)^== ", -1))
                .skip(1)
                .map(
                    section ->
                        section
                            .lines()
                            .filter(line -> !line.isBlank() && !line.startsWith("#"))
                            .toList())
                .toList();
        String data = "";
        for (int index = 0; index < sections.size(); index++) {
          List<String> section = sections.get(index);
          if (section.getFirst().equals("data")) {
            data = body(section);
          } else if (section.getFirst().startsWith("query")) {
            String current = data;
            List<List<String>> checks =
                sections.stream()
                    .skip(index + 1L)
                    .takeWhile(next -> next.getFirst().matches("(plan|rows).*"))
                    .toList();
            tests.add(
                DynamicTest.dynamicTest(
                    file.getFileName() + ": " + section.get(1),
                    () -> run(current, section, checks)));
          }
        }
      }
    }
    return tests.stream();
  }

  private static void run(String data, List<String> section, List<List<String>> checks) {
    String text = Oracle.PREFIXES + body(section);
    try (TestStore store = TestStore.of(data)) {
      SparqlQuery query = store.sparql().prepare(text);
      Statement searched =
          new Statement(
              query.statement().query(),
              SearchOptions.DEFAULTS.withBudgetShare(Double.POSITIVE_INFINITY));
      Explanation explanation =
          Explanation.of(
              store.database(), searched, new QueryControl(), false, Map.of("", "urn:x:"));
      for (String option : section.getFirst().split(" ", -1)) {
        if (option.contains("=")) {
          assertThat(explanation.rules().contains(option.replaceFirst(".*=", "")))
              .as(option)
              .isEqualTo(option.startsWith("fires"));
        }
      }
      assertThat(checks.getLast().getFirst()).startsWith("rows");
      for (List<String> check : checks) {
        List<String> expected = check.subList(1, check.size());
        if (check.getFirst().equals("plan")) {
          assertThat(
                  explanation.steps().stream()
                      .map(
                          step ->
                              ("  ".repeat(step.depth()) + step.operator() + " " + step.pattern())
                                  .stripTrailing()))
              .as(text)
              .isEqualTo(expected);
          continue;
        }
        boolean ordered = check.getFirst().equals("rows ordered");
        for (SparqlQuery variant :
            List.of(
                query,
                store.sparql().prepare(new QueryRequest(text, List.of(), List.of(), true)))) {
          assertThat(TestStore.rows(variant, ordered))
              .as(text)
              .isEqualTo(ordered ? expected : expected.stream().sorted().toList());
        }
        assertThat(QueryPropertyTest.tally(store, query, false))
            .isEqualTo(QueryPropertyTest.tally(store, query, true));
      }
    }
  }

  private static String body(List<String> section) {
    return String.join("\n", section.subList(1, section.size()));
  }
}
