package dev.kindred.sparql.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.kindred.sparql.jena.JenaTerms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/// Runs the same Jena code on TDB2 and on Kindred. The outcomes must be equal, except where
/// `differences.txt` gives both, and the embedding page tells of it.
class Tdb2ComparisonTest {
  /// The two outcomes of a scenario, and words from the page's row about them.
  private record Difference(String tdb2, String kindred, String documented) {}

  @TempDir static Path folder;

  static {
    // The class TDB2 fails to load if it is the first of Jena's to be used.
    JenaTerms.awaitJena();
  }

  private static Map<String, Difference> differences() {
    Map<String, Difference> known = new HashMap<>();
    for (String block : Subject.resource("differences.txt").split("\n\n", -1)) {
      List<String> lines =
          block
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(line -> line.replaceFirst("^  \\w+: +", ""))
              .toList();
      if (!lines.isEmpty()) {
        known.put(lines.getFirst(), new Difference(lines.get(1), lines.get(2), lines.get(3)));
      }
    }
    return known;
  }

  private static List<String> requests() {
    return Subject.resource("requests.txt")
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }

  private static void compare(String name, String tdb2, String kindred) {
    Difference known = differences().get(name);
    if (known == null) {
      assertThat(tdb2).as(name).isNotEqualTo("QueryParseException");
      assertThat(kindred).as(name).isEqualTo(tdb2);
    } else {
      assertThat(List.of(tdb2, kindred)).as(name).containsExactly(known.tdb2(), known.kindred());
    }
  }

  @TestFactory
  Stream<DynamicTest> requestsGiveTheSame() {
    Subject tdb2 = Subject.tdb2(folder.resolve("requests"));
    Subject kindred = Subject.kindred(folder.resolve("requests"));
    return requests().stream()
        .map(
            line ->
                dynamicTest(line, () -> compare(line, tdb2.request(line), kindred.request(line))))
        .onClose(kindred::close);
  }

  @TestFactory
  Stream<DynamicTest> programsSeeTheSame() {
    return Scenarios.all().entrySet().stream()
        .map(
            scenario ->
                dynamicTest(
                    scenario.getKey(),
                    () -> {
                      Path own = Files.createTempDirectory(folder, "store");
                      try (Subject tdb2 = Subject.tdb2(own);
                          Subject kindred = Subject.kindred(own)) {
                        compare(
                            scenario.getKey(),
                            String.valueOf(scenario.getValue().apply(tdb2)),
                            String.valueOf(scenario.getValue().apply(kindred)));
                      }
                    }));
  }

  @Test
  void eachDifferenceIsRunAndDocumented() throws IOException {
    String page = Files.readString(Path.of("../docs/embedding.md"));
    List<String> names =
        Stream.concat(requests().stream(), Scenarios.all().keySet().stream()).toList();
    differences()
        .forEach(
            (name, difference) -> {
              assertThat(names).contains(name);
              assertThat(difference.kindred()).isNotEqualTo(difference.tdb2());
              assertThat(page).contains(difference.documented());
            });
  }
}
