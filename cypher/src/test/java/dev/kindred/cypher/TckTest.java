package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleTableCell;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Runs the openCypher TCK, but for its `temporal` folder. A scenario that expects an error passes
/// on any refusal but "not supported". One that does not pass must be listed in `tck-refused.tsv`,
/// and must end in an error: wrong rows are never excused.
class TckTest {
  private static final Map<String, String> EFFECTS =
      Map.of(
          "nodes", "MATCH (n) RETURN elementId(n)",
          "relationships", "MATCH ()-[r]->() RETURN elementId(r)",
          "labels", "MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label",
          "properties",
              "MATCH (n) UNWIND keys(n) AS key RETURN elementId(n) AS id, key, n[key] AS value UNION ALL MATCH ()-[r]->() UNWIND keys(r) AS key RETURN elementId(r) AS id, key, r[key] AS value");

  @Test
  void scenariosPassOrAreRefused() throws IOException, URISyntaxException {
    Set<String> listed;
    try (InputStream list = getClass().getResourceAsStream("/tck-refused.tsv")) {
      listed =
          new String(list.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(line -> line.split("\t", -1)[0])
              .collect(Collectors.toSet());
    }
    Set<String> refused = new TreeSet<>();
    List<String> faults = new ArrayList<>();
    int passed = 0;
    int all = 0;
    Path jar =
        Path.of(
            ((JarURLConnection)
                    getClass()
                        .getResource("/graphs/binary-tree-1/binary-tree-1.cypher")
                        .openConnection())
                .getJarFileURL()
                .toURI());
    try (FileSystem kit = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(kit.getPath("/features"))) {
      for (Path file :
          files
              .filter(each -> each.toString().matches("(?!.*/temporal/).*\\.feature"))
              .sorted()
              .toList()) {
        for (Pickle scenario :
            GherkinParser.builder()
                .build()
                .parse(file)
                .flatMap(each -> each.getPickle().stream())
                .toList()) {
          String name =
              file.getFileName().toString().replace(".feature", " ")
                  + scenario.getName().replaceFirst("].*", "]");
          all++;
          try (TestStore store = new TestStore()) {
            new Run(new Cypher(store.database()), kit).play(scenario);
            passed++;
          } catch (StatementException e) {
            refused.add(name);
            faults.addAll(
                listed.contains(name) ? List.of() : List.of(name + "\t" + e.getMessage()));
          } catch (AssertionError | RuntimeException e) {
            faults.add(
                name
                    + " WRONG "
                    + e
                    + "\n"
                    + scenario.getSteps().stream()
                        .filter(step -> step.getText().equals("executing query:"))
                        .map(TckTest::text)
                        .toList());
          }
        }
      }
    }
    System.out.println("TCK: " + passed + " of " + all + " scenarios pass");
    faults.forEach(System.out::println);
    assertThat(faults.size()).isZero();
    assertThat(refused).isEqualTo(listed);
    assertThat(passed).isGreaterThan(all * 85 / 100);
  }

  private static String text(PickleStep step) {
    return step.getArgument().orElseThrow().getDocString().orElseThrow().getContent();
  }

  private static List<List<String>> table(PickleStep step) {
    return step.getArgument().orElseThrow().getDataTable().orElseThrow().getRows().stream()
        .map(row -> row.getCells().stream().map(PickleTableCell::getValue).toList())
        .toList();
  }

  private static final class Run {
    private Cypher cypher;
    private final FileSystem kit;
    private final Map<String, Object> parameters = new HashMap<>();
    private Map<String, List<String>> before;
    private Answer answer;
    private StatementException error;

    Run(Cypher cypher, FileSystem kit) {
      this.cypher = cypher;
      this.kit = kit;
    }

    void play(Pickle scenario) throws IOException {
      for (PickleStep step : scenario.getSteps()) {
        String line = step.getText().replace("#", "").strip();
        switch (line) {
          case "an empty graph", "any graph" -> {}
          case "having executed:" -> Answer.of(cypher, text(step), Map.of());
          case "the binary-tree-1 graph", "the binary-tree-2 graph" ->
              Answer.of(
                  cypher,
                  Files.readString(
                      kit.getPath(line.replaceFirst("the (.*) graph", "/graphs/$1/$1.cypher"))),
                  Map.of());
          case "parameters are:" ->
              table(step)
                  .forEach(row -> parameters.put(row.getFirst(), TckValues.read(row.getLast())));
          case "executing query:" -> execute(text(step));
          case "executing control query:" -> answer = Answer.of(cypher, text(step), parameters);
          case "the result should be empty" -> assertThat(answer().rows).isEmpty();
          case "no side effects" -> assertThat(effects()).isEmpty();
          case "the side effects should be:" ->
              assertThat(effects())
                  .isEqualTo(
                      table(step).stream()
                          .filter(row -> !row.getLast().equals("0"))
                          .collect(
                              Collectors.toMap(
                                  List::getFirst, row -> Long.valueOf(row.getLast()))));
          case String _ when line.startsWith("there exists a procedure") ->
              cypher = cypher.withProcedure(TckProcedure.of(line, table(step)));
          default -> {
            if (line.startsWith("the result should be")) {
              compare(
                  table(step),
                  line.contains(", in order"),
                  line.contains("ignoring element order"));
            } else {
              assertThat(line).contains("should be raised");
              assertThat(error).as(line).isNotNull();
              if (error.reason() == StatementException.Reason.UNSUPPORTED) {
                throw error;
              }
              assertThat(effects()).isEmpty();
            }
          }
        }
      }
    }

    private void execute(String query) {
      before = state();
      try {
        answer = Answer.of(cypher, query, parameters);
      } catch (StatementException e) {
        error = e;
      }
    }

    private Answer answer() {
      if (error != null) {
        throw error;
      }
      return answer;
    }

    private void compare(List<List<String>> table, boolean ordered, boolean sortsLists) {
      List<String> columns = table.getFirst();
      assertThat(answer().columns).containsExactlyInAnyOrderElementsOf(columns);
      List<String> expected =
          table.stream()
              .skip(1)
              .map(
                  row ->
                      row.stream()
                          .map(cell -> TckValues.write(TckValues.read(cell), sortsLists))
                          .toList()
                          .toString())
              .toList();
      List<String> found =
          answer.rows.stream()
              .map(
                  row ->
                      columns.stream()
                          .map(
                              name ->
                                  TckValues.write(
                                      row.get(answer.columns.indexOf(name)), sortsLists))
                          .toList()
                          .toString())
              .toList();
      assertThat(ordered ? found : found.stream().sorted().toList())
          .isEqualTo(ordered ? expected : expected.stream().sorted().toList());
    }

    private Map<String, List<String>> state() {
      Map<String, List<String>> state = new HashMap<>();
      EFFECTS.forEach((name, query) -> state.put(name, Answer.rows(cypher, query)));
      return state;
    }

    private Map<String, Long> effects() {
      Map<String, Long> effects = new HashMap<>();
      state()
          .forEach(
              (name, now) -> {
                effects.put(
                    "+" + name,
                    now.stream().filter(each -> !before.get(name).contains(each)).count());
                effects.put(
                    "-" + name,
                    before.get(name).stream().filter(each -> !now.contains(each)).count());
              });
      effects.values().removeIf(count -> count == 0);
      return effects;
    }
  }
}
