package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.cli.CommandsTest.Outcome;
import dev.kindred.engine.Database;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.embedded.Kindred;
import dev.kindred.store.Store;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.query.Dataset;
import org.apache.jena.update.UpdateAction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A constraint that Cypher has created holds for each way of writing.
class ConstraintsTest {
  private static final String TWIN =
      "<urn:twin> a <urn:kindred:label:A>; <urn:kindred:property:id> 1.0 .";
  private static final String INSERT = "INSERT DATA { " + TWIN + " }";
  private static final String CAUSE = "The constraint `ids` does not hold";

  @TempDir Path folder;
  private String store;

  @BeforeEach
  void fill() {
    store = folder.resolve("db").toString();
    assertThat(
            cypher("CREATE CONSTRAINT ids FOR (n:A) REQUIRE n.id IS UNIQUE; CREATE (:A {id: 1})")
                .out())
        .contains("constraintsAdded: 1");
  }

  @Test
  void commandsRefuseIt() throws IOException {
    Path turtle = Files.writeString(folder.resolve("twin.ttl"), TWIN);
    Path csv = Files.writeString(folder.resolve("twin.csv"), ":ID,:LABEL,id:int\ntwin,A,1\n");
    assertRefused(cypher("CREATE (:A {id: 1.0})"));
    assertRefused(run("update", store, INSERT));
    assertRefused(run("load", store, turtle.toString()));
    assertRefused(run("import", store, "--nodes=" + csv));
    assertThat(run("compact", store).status()).isZero();
    assertUnchanged();
    String copy = folder.resolve("copy").toString();
    assertThat(run("backup", store, copy).status()).isZero();
    assertRefused(run("update", copy, INSERT));
    assertThat(cypher("DROP CONSTRAINT ids").status()).isZero();
    assertThat(run("load", store, turtle.toString()).status()).isZero();
  }

  @Test
  void theServerRefusesIt() throws IOException, InterruptedException {
    try (Database database = Database.open(Store.open(Path.of(store)));
        Server server =
            new Server(new Sparql(database, SparqlOptions.DEFAULTS), ServerOptions.onPort(0));
        HttpClient client = HttpClient.newHttpClient()) {
      for (List<String> request :
          List.of(
              List.of("/update", "application/sparql-update", INSERT),
              List.of("/data?default", "text/turtle", TWIN))) {
        HttpResponse<String> response =
            client.send(
                HttpRequest.newBuilder(URI.create(server.url()).resolve(request.getFirst()))
                    .header("Content-Type", request.get(1))
                    .POST(HttpRequest.BodyPublishers.ofString(request.getLast()))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(response.body()).contains(CAUSE);
        assertThat(response.statusCode()).isEqualTo(400);
      }
    }
    assertUnchanged();
  }

  @Test
  void anEmbeddedDatasetRefusesItAndStaysUsable() {
    Dataset dataset = Kindred.open(Path.of(store));
    try {
      assertThatThrownBy(
              () -> dataset.executeWrite(() -> UpdateAction.parseExecute(INSERT, dataset)))
          .hasMessageContaining(CAUSE);
      assertThatThrownBy(() -> dataset.getDefaultModel().read(new StringReader(TWIN), null, "TTL"))
          .hasMessageContaining(CAUSE);
      assertThat(dataset.isInTransaction()).isFalse();
      dataset.executeWrite(
          () -> UpdateAction.parseExecute("DELETE WHERE { <urn:twin> ?key ?value }", dataset));
    } finally {
      dataset.close();
    }
    assertUnchanged();
  }

  private void assertUnchanged() {
    assertThat(run("dump", store).out().lines())
        .hasSize(2)
        .noneMatch(line -> line.contains("twin"));
  }

  private static void assertRefused(Outcome outcome) {
    assertThat(outcome.err()).contains(CAUSE, "`id` = 1").doesNotContain("\tat ");
    assertThat(outcome.status()).isOne();
  }

  private Outcome cypher(String script) {
    return run("update", store, "--lang", "cypher", script);
  }

  private static Outcome run(String... arguments) {
    return CommandsTest.run("", arguments);
  }
}
