package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Runs `functions/examples.txt`. Each example runs as written, where it is computed before the
/// query starts, and again with its literals read from the store.
class FunctionExamplesTest {
  private static final String PREFIXES =
      "PREFIX fn: <http://www.w3.org/2005/xpath-functions#> "
          + "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#> ";
  private static final Pattern LITERAL =
      Pattern.compile("'[^']*'(\\^\\^\\w*:\\w+|@[\\w-]+)?|(?<![\\w.])-?\\d[\\d.]*([eE][-+]?\\d+)?");
  private static final List<String[]> EXAMPLES = read();
  private static final List<String> LITERALS =
      EXAMPLES.stream()
          .flatMap(example -> LITERAL.matcher(example[0]).results().map(MatchResult::group))
          .distinct()
          .toList();
  private static final TestStore STORE =
      TestStore.of(
          IntStream.range(0, LITERALS.size())
              .mapToObj(place -> ":literal" + place + " :is " + LITERALS.get(place) + " .")
              .collect(Collectors.joining("\n")));

  @AfterAll
  static void close() {
    STORE.close();
  }

  @TestFactory
  Stream<DynamicTest> examples() {
    return EXAMPLES.stream()
        .map(example -> DynamicTest.dynamicTest(example[0], () -> check(example[0], example[1])));
  }

  private static void check(String expression, String result) {
    List<String> expected = result.equals("error") ? List.of("-") : rows(result, "");
    assertThat(rows(expression, "")).as(expression).isEqualTo(expected);
    StringBuilder pattern = new StringBuilder();
    String stored =
        LITERAL
            .matcher(expression)
            .replaceAll(
                literal -> {
                  int place = LITERALS.indexOf(literal.group());
                  pattern.append(":literal%1$d :is ?v%1$d . ".formatted(place));
                  return "?v" + place;
                });
    assertThat(rows(stored, pattern.toString())).as("stored: " + expression).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 48, 49, 3000})
  void aLongRunOfOperatorsIsComputedFromTheLeft(int terms) {
    assertThat(rows("1" + " + 1".repeat(terms), "")).containsExactly("" + (terms + 1));
    assertThat(rows("?x * 1" + " - ?x * 2".repeat(terms), "VALUES ?x { 1 }"))
        .containsExactly("" + (1 - 2 * terms));
  }

  @Test
  void runsOfOperatorsNestWithinEachOther() {
    String run = " + ?x".repeat(40) + ")";
    assertThat(rows("(".repeat(60) + "?x" + run.repeat(60), "VALUES ?x { 1 }"))
        .containsExactly("2401");
    assertThat(rows("ABS(1 + 1 * -".repeat(60) + "?x" + ")".repeat(60), "VALUES ?x { 1 }"))
        .containsExactly("1");
  }

  @Test
  void aRunTooLongForTheParserIsRefused() {
    assertThatThrownBy(() -> rows("1" + " + 1".repeat(300_000), ""))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining("too long");
  }

  @Test
  void aPatternThatIsNeitherXpathsNorJavasIsASyntaxError() {
    assertThatThrownBy(() -> rows("REGEX('a', '\\\\i') || REGEX('a', '(')", ""))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContaining("Unclosed group");
  }

  @Test
  void anUpdateTakesXpathsPatternsAndRunsOnce() {
    try (TestStore store = new TestStore()) {
      store.update(
          "INSERT DATA { [] :name 'a' } ; "
              + "INSERT { ?s :valid ?n } WHERE { ?s :name ?n FILTER REGEX(?n, '\\\\i') }");
      assertThat(store.rows("SELECT ?n { ?s :valid ?n }")).containsExactly("\"a\"");
    }
  }

  @Test
  void aWrongNumberOfArgumentsIsRefusedByName() {
    assertThatThrownBy(() -> rows("fn:substring('a')", ""))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining("#substring> is called wrongly: it takes 2 or 3 arguments, not 1");
  }

  private static List<String> rows(String expression, String pattern) {
    return STORE.rows(PREFIXES + "SELECT (" + expression + " AS ?result) { " + pattern + " }");
  }

  private static List<String[]> read() {
    try {
      return Files.readAllLines(Path.of("src/test/resources/functions/examples.txt")).stream()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(line -> line.split(" => ", -1))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
