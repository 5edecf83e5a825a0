package dev.kindred.cli;

import static dev.kindred.cli.CommandsTest.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `--infer`, and what the commands say of a store's axioms.
class InferenceCommandsTest {
  private static final String PETS = "SELECT (COUNT(*) AS ?n) { ?x a <urn:Pet> }";

  private String store;

  @BeforeEach
  void load(@TempDir Path folder) throws IOException {
    store = folder.resolve("db").toString();
    Path file =
        Files.writeString(
            folder.resolve("pets.ttl"),
            """
        PREFIX : <urn:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        PREFIX owl: <http://www.w3.org/2002/07/owl#>
        :Cat rdfs:subClassOf :Pet . :Dog owl:equivalentClass :Pet .
        :tom a :Cat ; owl:sameAs :thomas, :tommy . :rex a :Dog .
        """);
    assertThat(run("", "load", store, file.toString()).status()).isZero();
  }

  @Test
  void queriesUpdatesAndPlansInfer() {
    assertThat(run("", "query", store, PETS, "--format", "csv").out()).isEqualTo("n\r\n0\r\n");
    assertThat(run("", "query", store, PETS, "--format", "csv", "--infer", "rdfs").out())
        .isEqualTo("n\r\n1\r\n");
    assertThat(run("", "explain", store, PETS, "--infer=owl").out()).contains("Dog");
    run(
        "",
        "update",
        store,
        "INSERT { ?x a <urn:Pet> } WHERE { ?x a <urn:Pet> }",
        "--infer",
        "owl");
    assertThat(run("", "query", store, PETS, "--format", "csv", "--infer", "none").out())
        .isEqualTo("n\r\n2\r\n");
  }

  @Test
  void anotherLevelOrLanguageIsRefused() {
    assertThat(run("", "query", store, PETS, "--infer", "all").err())
        .contains("--infer", "none, rdfs or owl");
    for (String command : List.of("query", "explain", "update")) {
      for (String language : List.of("cypher", "gremlin")) {
        CommandsTest.Outcome outcome =
            run("", command, store, "1", "--lang", language, "--infer", "owl");
        assertThat(outcome.err()).contains("--infer is for SPARQL");
        assertThat(outcome.status()).isEqualTo(2);
      }
    }
  }

  @Test
  void statsNamesWhatIsNotApplied() {
    assertThat(run("", "stats", store).out())
        .containsPattern("rdfs does not\n +1  owl:equivalentClass\n")
        .containsPattern("not applied\n +2  owl:sameAs\n");
  }

  @Test
  void aServerNamesItAsItStarts() throws InterruptedException {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            new PrintStream(err, true, UTF_8),
            false);
    Thread server =
        Thread.ofPlatform()
            .start(
                () ->
                    Main.run(terminal, "serve", store, "--port=0", "--warm-up=0", "--infer=rdfs"));
    for (int tries = 0;
        tries < 3000 && server.isAlive() && !err.toString(UTF_8).contains("Serving");
        tries++) {
      Thread.sleep(10);
    }
    server.interrupt();
    server.join();
    assertThat(err.toString(UTF_8))
        .contains(
            "Inferring by RDFS. Axioms that are not applied: owl:sameAs (2), owl:equivalentClass (1).",
            "Serving");
  }
}
