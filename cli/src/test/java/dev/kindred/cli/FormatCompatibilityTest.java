package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Each folder of `src/test/resources/formats` has a store that an earlier build wrote, with a log,
/// and the quads that it holds. Every later build must open it whole. Never regenerate one.
class FormatCompatibilityTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = "1")
  void anOldStoreOpensWholeAndTakesChanges(String version) throws IOException {
    Path fixture = Path.of("src/test/resources/formats", version);
    PathUtils.copyDirectory(fixture.resolve("store"), folder);
    List<String> quads = Files.readAllLines(fixture.resolve("quads.nq"));
    assertThat(run("dump").lines()).containsExactlyInAnyOrderElementsOf(quads);
    assertThat(
            run(
                    "query",
                    "SELECT ?s { ?s a <urn:Person> ; <urn:age> ?age FILTER(?age > 17) } ORDER BY ?s",
                    "--format",
                    "csv")
                .lines())
        .containsExactly("s", "urn:ada", "urn:di");
    run("check");
    run("update", "INSERT DATA { <urn:new> <urn:p> <urn:o> }");
    run("compact");
    run("check");
    assertThat(run("dump").lines()).hasSize(quads.size() + 1).containsAll(quads);
  }

  private String run(String command, String... arguments) {
    CommandsTest.Outcome outcome =
        CommandsTest.run(
            "",
            Stream.concat(Stream.of(command, folder.toString()), Stream.of(arguments))
                .toArray(String[]::new));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
