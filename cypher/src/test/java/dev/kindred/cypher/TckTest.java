package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.propertygraph.value.StatementException;
import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Pickle;
import io.cucumber.messages.types.PickleStep;
import io.cucumber.messages.types.PickleTableCell;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Runs the whole openCypher TCK, or with `-Dtck=REGEX` the features in whose path that is found.
///
/// A scenario that expects an error passes only on an error of its class. Those that do not pass
/// are pinned in `tck-failing.tsv`, and must end in an error: wrong rows are never excused.
class TckTest {
  private static final Map<String, String> EFFECTS =
      Map.of(
          "nodes", "MATCH (n) RETURN elementId(n)",
          "relationships", "MATCH ()-[r]->() RETURN elementId(r)",
          "labels", "MATCH (n) UNWIND labels(n) AS label RETURN DISTINCT label",
          "properties",
              "MATCH (n) UNWIND keys(n) AS key RETURN elementId(n) AS id, key, n[key] AS value UNION ALL MATCH ()-[r]->() UNWIND keys(r) AS key RETURN elementId(r) AS id, key, r[key] AS value");

  /// The TCK's classes of error whose status codes have other names.
  private static final Map<String, String> CODES =
      Map.of(
          "ConstraintVerificationFailed", "ConstraintValidationFailed",
          "ProcedureError", "ProcedureNotFound");

  private static final Pattern SELECTED = Pattern.compile(System.getProperty("tck", ""));

  @Test
  void scenariosPassOrAreListed() throws IOException, URISyntaxException {
    Set<String> features = new HashSet<>();
    // For each scenario and status code, how many of its examples end in that.
    Map<String, Integer> failing = new TreeMap<>();
    Map<String, String> details = new HashMap<>();
    int all = 0;
    URL graph = getClass().getResource("/graphs/binary-tree-1/binary-tree-1.cypher");
    Path jar = Path.of(((JarURLConnection) graph.openConnection()).getJarFileURL().toURI());
    try (FileSystem kit = FileSystems.newFileSystem(jar);
        Stream<Path> files = Files.walk(kit.getPath("/features"));
        EmptyStores stores = new EmptyStores()) {
      for (Path file : files.filter(TckTest::isSelected).sorted().toList()) {
        String feature = file.getFileName().toString().replace(".feature", "");
        features.add(feature);
        for (Pickle scenario :
            GherkinParser.builder()
                .build()
                .parse(file)
                .flatMap(each -> each.getPickle().stream())
                .toList()) {
          all++;
          try {
            new Run(new Cypher(stores.next()), kit).play(scenario);
          } catch (AssertionError | RuntimeException e) {
            String outcome =
                feature
                    + " "
                    + scenario.getName().replaceFirst("].*", "]")
                    + "\t"
                    + (e instanceof StatementException refusal ? code(refusal) : "WRONG");
            failing.merge(outcome, 1, Integer::sum);
            details.putIfAbsent(outcome, describe(scenario, e));
          }
        }
      }
    }
    int passed = all - failing.values().stream().mapToInt(count -> count).sum();
    System.out.println("TCK: " + passed + " of " + all + " scenarios pass");
    Map<String, Integer> listed = listed(features);
    failing.forEach(
        (outcome, count) -> {
          if (!count.equals(listed.get(outcome))) {
            System.out.println(outcome + "\t" + count + "\t" + details.get(outcome));
          }
        });
    assertThat(failing).isEqualTo(listed);
    assertThat(failing.keySet()).noneMatch(outcome -> outcome.endsWith("WRONG"));
    assertThat(100 * passed)
        .isPositive()
        .isGreaterThanOrEqualTo(SELECTED.pattern().isEmpty() ? 98 * all : 0);
  }

  private static boolean isSelected(Path file) {
    return file.toString().endsWith(".feature") && SELECTED.matcher(file.toString()).find();
  }

  private static Map<String, Integer> listed(Set<String> features) throws IOException {
    try (InputStream list = TckTest.class.getResourceAsStream("/tck-failing.tsv")) {
      return new String(list.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> features.contains(line.substring(0, line.indexOf(' '))))
          .map(line -> line.split("\t", -1))
          .collect(Collectors.toMap(row -> row[0] + "\t" + row[1], row -> Integer.valueOf(row[2])));
    }
  }

  private static String code(StatementException error) {
    return error.reason().code().replaceFirst(".*\\.", "");
  }

  private static String describe(Pickle scenario, Throwable failure) {
    return (scenario.getSteps().stream()
                .filter(step -> step.getText().matches("executing query:|.* should be raised .*"))
                .map(step -> step.getArgument().isPresent() ? text(step) : step.getText())
                .toList()
            + " "
            + failure)
        .replaceAll("\\s+", " ");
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
    private long versionBefore;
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
              assertThat(effects()).isEmpty();
              String expected = line.split(" ", -1)[1];
              if (!code(error).equals(CODES.getOrDefault(expected, expected))) {
                throw error;
              }
            }
          }
        }
      }
    }

    private void execute(String query) {
      versionBefore = EmptyStores.version(cypher.database());
      try {
        before = cypher.prepare(query).writes() ? state() : null;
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
      if (EmptyStores.version(cypher.database()) == versionBefore) {
        return effects;
      }
      assertThat(before).as("a statement that only reads has changed the graph").isNotNull();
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
