package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.costmodel.Caches;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.Database;
import dev.kindred.store.KindredException;
import dev.kindred.store.Store;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Each folder of `src/test/resources/formats` has a store that an earlier build wrote, with a log,
/// and the quads that it holds. Every later build must open it whole. Never regenerate one.
///
/// Release 1 (commit 9292ab5) wrote [#REFUSED_TERMS] and its dump. Both its generation and its log
/// hold terms that no write takes any more, and it has fitted coefficients.
class FormatCompatibilityTest {
  private static final String REFUSED_TERMS = "1-refused-terms";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = "1")
  void anOldStoreOpensWholeAndTakesChanges(String version) throws IOException {
    List<String> quads = copy(version);
    assertThat(run("dump").lines()).containsExactlyInAnyOrderElementsOf(quads);
    assertThat(
            run(
                    "query",
                    "SELECT ?s { ?s a <urn:Person> ; <urn:age> ?age FILTER(?age > 17) } ORDER BY ?s",
                    "--format",
                    "csv")
                .lines())
        .containsExactly("s", "urn:ada", "urn:di");
    assertTakesChanges(quads);
  }

  @Test
  void refusedTermsAreStillReadAndCompacted() throws IOException {
    List<String> quads = copy(REFUSED_TERMS);
    assertThat(run("dump").lines()).containsExactlyInAnyOrderElementsOf(quads);
    assertThat(
            run("query", "SELECT ?o { ?s ?p ?o FILTER(CONTAINS(LANG(?o), '_')) }", "--format=tsv")
                .lines())
        .containsExactlyInAnyOrder("?o", "\"hi\"@en_US", "\"ho\"@de_DE", "\"x\"@en_US--ltr");
    assertTakesChanges(quads);
  }

  @Test
  void refusedTermsCanBeDeleted() throws IOException {
    List<String> quads = copy(REFUSED_TERMS);
    run(
        "update",
        "DELETE DATA { <http://example.org/stored> <http://example.org/iri> <http://example.org/a\\u0020b> }");
    run("update", "DELETE WHERE { <http://example.org/logged> <http://example.org/tag> ?o }");
    assertThat(run("dump").lines())
        .containsExactlyInAnyOrderElementsOf(
            quads.stream()
                .filter(quad -> !quad.matches(".*(stored> \\S+/iri>|logged> \\S+/tag>).*"))
                .toList());
    run("update", "DROP ALL");
    assertThat(run("dump")).isEmpty();
  }

  @Test
  void onlyAnUncheckedLoadTakesTheirDumpWhole() throws IOException {
    Path dump = Path.of("src/test/resources/formats", REFUSED_TERMS, "quads.nq");
    assertThat(CommandsTest.run("", "load", folder.toString(), dump.toString()).status()).isOne();
    run("load", dump.toString(), "--unchecked");
    assertThat(run("dump").replaceAll("_:\\S+", "[]").lines())
        .containsExactlyInAnyOrderElementsOf(
            Files.readString(dump).replaceAll("_:\\S+", "[]").lines().toList());
  }

  @Test
  void oldCoefficientsAreUsed() throws IOException {
    copy(REFUSED_TERMS);
    try (Database database = Database.open(Store.open(folder))) {
      assertThat(database.coefficients().price(Operator.SCAN, CostTerm.EXPLORED))
          .isEqualTo(1.9934897865515464);
      assertThat(database.coefficients().caches()).isEqualTo(Caches.DEFAULTS);
      assertThat(database.coefficients().firstRun())
          .usingRecursiveComparison()
          .isEqualTo(FirstRun.DEFAULTS);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", REFUSED_TERMS})
  void readingAnOldStoreWritesNothing(String version, @TempDir Path backup) throws IOException {
    copy(version);
    Files.setLastModifiedTime(folder, FileTime.fromMillis(0));
    Map<Path, String> before = contents();
    run("dump");
    run("query", "SELECT * { ?s ?p ?o } ORDER BY ?o");
    run("explain", "ASK { ?s ?p ?o }");
    run("stats");
    run("check");
    run("backup", backup.resolve("copy").toString());
    assertThat(contents()).isEqualTo(before);
  }

  @Test
  void aFlippedBitInAnOldStoreIsNamed() throws IOException {
    copy(REFUSED_TERMS);
    for (File file : folder.toFile().listFiles()) {
      byte[] sound = Files.readAllBytes(file.toPath());
      for (int index = 0; index < sound.length; index++) {
        byte[] flipped = sound.clone();
        flipped[index] ^= (byte) (1 << (index % Byte.SIZE));
        Files.write(file.toPath(), flipped);
        assertThatThrownBy(
                () -> {
                  try (Store store = Store.open(folder)) {
                    Database.open(store).close();
                  }
                })
            .isInstanceOf(KindredException.class)
            .hasMessageContaining(file.toString());
      }
      Files.write(file.toPath(), sound);
    }
  }

  @Test
  void anOldLogIsCarriedOverByTheFirstWrite() throws IOException {
    List<String> quads = copy(REFUSED_TERMS);
    run("update", "INSERT DATA { <urn:new> <urn:p> <urn:o> }");
    assertThat(run("dump").lines()).hasSize(quads.size() + 1).containsAll(quads);
  }

  private void assertTakesChanges(List<String> quads) {
    run("check");
    run("update", "INSERT DATA { <urn:new> <urn:p> <urn:o> }");
    run("compact");
    run("check");
    assertThat(run("dump").lines()).hasSize(quads.size() + 1).containsAll(quads);
  }

  /// Copies a fixture's store, and returns its quads.
  private List<String> copy(String version) throws IOException {
    Path fixture = Path.of("src/test/resources/formats", version);
    PathUtils.copyDirectory(fixture.resolve("store"), folder);
    return Files.readAllLines(fixture.resolve("quads.nq"));
  }

  /// The folder's own time is among these, so a file that came and went shows too.
  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        byte[] bytes = Files.isDirectory(file) ? new byte[0] : Files.readAllBytes(file);
        contents.put(file, Files.getLastModifiedTime(file) + HexFormat.of().formatHex(bytes));
      }
    }
    return contents;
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
