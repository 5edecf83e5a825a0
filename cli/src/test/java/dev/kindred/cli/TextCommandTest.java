package dev.kindred.cli;

import static dev.kindred.cli.CommandsTest.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextCommandTest {
  private static final String FOXES =
      "SELECT ?s { ?s <http://jena.apache.org/text#query> 'fox' } ORDER BY ?s";

  @TempDir Path folder;

  @Test
  void aChoiceLastsThroughLoadsCompactionsAndBackupsUntilItIsDropped() throws IOException {
    String store = folder.resolve("db").toString();
    load(store, "<urn:a> <http://www.w3.org/2000/01/rdf-schema#label> \"Foxes\"@en .");
    assertThat(run("", "query", store, FOXES).err()).contains("kindred text");
    assertThat(run("", "text", store, "add", "nope:label").err()).contains("no prefix nope:");
    assertThat(run("", "text", store, "add", "rdfs:label").status()).isZero();
    load(store, "<urn:b> <http://www.w3.org/2000/01/rdf-schema#label> \"red fox\" .");
    assertThat(run("", "compact", store).status()).isZero();
    assertThat(folder.resolve("db/text")).isNotEmptyDirectory();

    String copy = folder.resolve("copy").toString();
    assertThat(run("", "backup", store, copy).status()).isZero();
    assertThat(run("", "text", copy, "list").out())
        .isEqualTo("<http://www.w3.org/2000/01/rdf-schema#label>\n");
    assertThat(run("", "query", copy, FOXES, "--format", "csv").out())
        .isEqualTo("s\r\nurn:a\r\nurn:b\r\n");

    assertThat(run("", "text", store, "drop", "rdfs:comment").err()).contains("not indexed");
    assertThat(run("", "text", store, "drop", "rdfs:label").status()).isZero();
    assertThat(folder.resolve("db/text")).isEmptyDirectory();
    assertThat(run("", "query", store, FOXES).err()).contains("kindred text");
  }

  @Test
  void anIndexThatCannotBeBuiltDoesNotHideWhatWasCommitted() throws IOException {
    String store = folder.resolve("db").toString();
    // So many triples that the next load goes to the log, and need not read the damaged block.
    load(
        store,
        IntStream.range(0, 20_000)
            .mapToObj(n -> "<urn:a> <urn:label> \"" + n + " is a number among many\" .\n")
            .collect(Collectors.joining()));
    Path terms = folder.resolve("db/1.terms");
    byte[] bytes = Files.readAllBytes(terms);
    bytes[bytes.length / 3] ^= 1;
    Files.write(terms, bytes);

    var added = run("", "text", store, "add", "urn:label");
    assertThat(added.status()).isEqualTo(1);
    assertThat(added.err()).contains("The choice is saved", "1.terms");
    assertThat(run("", "text", store, "list").out()).isEqualTo("<urn:label>\n");

    var loaded = run("<urn:b> <urn:knows> <urn:c> .", "load", store, "-");
    assertThat(loaded.status()).isZero();
    assertThat(loaded.err()).contains("Warning: the data is saved", "1.terms");
    assertThat(run("", "query", store, "ASK { <urn:b> <urn:knows> <urn:c> }").out())
        .contains("true");
  }

  private void load(String store, String triple) throws IOException {
    Path file = Files.writeString(folder.resolve("data.nt"), triple);
    assertThat(run("", "load", store, file.toString()).status()).isZero();
  }
}
