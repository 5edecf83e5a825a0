package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.store.Snapshot;
import dev.kindred.store.Store;
import dev.kindred.store.term.Vocabulary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The prefixes that files declare, from `load` to each output that uses them.
class StoredPrefixesTest {
  private static final String DATA =
      "PREFIX ex: <http://e/> ex:a ex:p-1 'x'^^ex:t, <http://e/b/c> .";

  @TempDir Path folder;

  @Test
  void outputsUseThemAndAQuerysOwnWin() throws IOException {
    run("load", "db", file("a.ttl", DATA));
    assertThat(run("dump", "db", "--format=ttl"))
        .startsWith("@prefix ex: <http://e/> .\nex:a ex:p-1 ")
        .contains("\"x\"^^ex:t", "<http://e/b/c>");
    assertThat(run("dump", "db", "--format=rdf")).contains("<ex:p-1 ");
    assertThat(run("dump", "db", "--format=jsonld")).contains("\"@id\":\"ex:a\"");
    String all = "CONSTRUCT WHERE { ?s <http://e/p-1> ?o }";
    assertThat(run("query", "db", all, "--format=jsonld")).startsWith("[").doesNotContain("ex:");
    for (String[] command : new String[][] {{"query", "--format=ttl"}, {"explain", "--json"}}) {
      assertThat(run(command[0], "db", all, command[1])).contains("ex:p-1");
      assertThat(run(command[0], "db", "PREFIX own: <http://e/> " + all, command[1]))
          .contains("own:p-1")
          .doesNotContain("ex:");
      assertThat(run(command[0], "db", "PREFIX ex: <urn:other:> " + all, command[1]))
          .contains("<http://e/p-1>")
          .doesNotContain("ex:p");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ttl", "trig", "rdf", "jsonld"})
  void aDumpCarriesThem(String format) throws IOException {
    run("load", "db", file("a.ttl", DATA));
    run("load", "copy", file("dump." + format, run("dump", "db", "--format", format)));
    Map<String, String> copied = prefixes("copy");
    copied.remove("rdf", Vocabulary.RDF);
    assertThat(copied).isEqualTo(Map.of("ex", "http://e/"));
  }

  @Test
  void theLastDeclarationWinsAndTheFirstNamesAreKept() throws IOException {
    run("load", "db", file("a.ttl", "PREFIX old: <urn:old:> PREFIX same: <urn:first:>"));
    Files.createDirectory(folder.resolve("many"));
    for (int number = 100; number < 500; number++) {
      // The first file is the last to end.
      String slow = number == 100 ? "<urn:a> <urn:p> 1 .".repeat(20_000) : "";
      file(
          "many/" + number + ".ttl",
          "PREFIX n%1$d: <urn:%1$d:> PREFIX same: <urn:%1$d:> ".formatted(number) + slow);
    }
    run("load", "db", folder.resolve("many").toString());
    assertThat(prefixes("db"))
        .hasSize(256)
        .containsEntry("same", "urn:499:")
        .containsKeys("old", "n100", "n353")
        .doesNotContainKey("n354");
  }

  private Map<String, String> prefixes(String name) {
    try (Store store = Store.open(folder.resolve(name));
        Snapshot snapshot = store.snapshot()) {
      return snapshot.graph().metadata().prefixes();
    }
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private String run(String... arguments) {
    arguments[1] = folder.resolve(arguments[1]).toString();
    CommandsTest.Outcome outcome = CommandsTest.run("", arguments);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out();
  }
}
