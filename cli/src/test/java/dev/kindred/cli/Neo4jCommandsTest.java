package dev.kindred.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cli.CommandsTest.Outcome;
import dev.kindred.engine.Database;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.store.Store;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// `kindred neo4j`, with our own server in Neo4j's place.
class Neo4jCommandsTest {
  private static final String QUERY =
      "MATCH (a:A)-[:R]->(b:B)-[:S]->(c) WHERE c.x = $x RETURN count(*)";

  @TempDir Path folder;
  private String url;

  @Test
  void analyzesRewritesRunsAndCompares() throws IOException {
    try (Database database = Database.open(Store.openOrCreate(folder.resolve("db")));
        Server server =
            new Server(new Sparql(database, SparqlOptions.DEFAULTS), ServerOptions.onPort(0))) {
      url = "bolt://127.0.0.1:" + URI.create(server.url()).getPort();
      assertThat(neo4j("analyze").err()).contains("0 nodes");
      assertThat(neo4j("run", "CREATE (:A)-[:R]->(b:B)-[:S]->({x: 1}), (b)-[:S]->({x: 1})").err())
          .isEqualTo("Notice: The query is not rewritten, because it writes\n");
      assertThat(neo4j("analyze").err()).contains("4 nodes in 3 label sets, and 3 relationships");
      assertThat(neo4j("rewrite", QUERY).out()).contains("CALL (*) {");
      assertThat(neo4j("run", QUERY, "--parameters", "{\"x\": 1}", "--format", "csv"))
          .isEqualTo(new Outcome(0, "count(*)\r\n2\r\n", ""));
      assertThat(neo4j("run", "MATCH (a:A)-[:R]->()-[:S]->() RETURN nobody").err())
          .contains("nobody")
          .doesNotContain("\tat ");

      Path queries = Files.createDirectory(folder.resolve("queries"));
      Files.writeString(queries.resolve("count.cypher"), QUERY + ";\n");
      Files.writeString(queries.resolve("wipe.cypher"), "MATCH (n) DETACH DELETE n");
      Outcome bench = neo4j("bench", queries.toString(), "--parameters", "{\"x\": 1}");
      assertThat(bench.status()).isZero();
      assertThat(bench.out())
          .containsPattern("count +1 .* same rows\nwipe +not run")
          .contains("Geometric mean of 1");

      assertThat(
              neo4j(
                      "run",
                      "MATCH (b:B) CREATE (:A)-[:R]->(:Other)-[:S]->({x: 1}), (:Other)-[:R]->(b)")
                  .status())
          .isZero();
      Outcome stale =
          neo4j("bench", queries.toString(), "--parameters", "{\"x\": 1}", "--unchanged");
      assertThat(stale.status()).isEqualTo(1);
      assertThat(stale.out()).contains("ROWS DIFFER");
    }
    Outcome gone = neo4j("analyze");
    assertThat(gone.status()).isEqualTo(1);
    assertThat(gone.err()).startsWith("kindred: Cannot use " + url);
    assertThat(folder.resolve("s.json")).content().contains("\"labels\":[\"A\"]");
  }

  @Test
  void aPasswordIsNeitherAnArgumentNorRepeated() {
    url = "bolt://me:secret@127.0.0.1:1";
    assertThat(neo4j("analyze").err()).contains("cannot hold").doesNotContain("secret");
    assertThat(neo4j("analyze", "--password", "secret").err())
        .contains("--password-file", "'kindred neo4j analyze --help'")
        .doesNotContain("secret");
  }

  private Outcome neo4j(String command, String... more) {
    return CommandsTest.run(
        "",
        Stream.concat(
                Stream.of(
                    "neo4j", command, url, "--statistics", folder.resolve("s.json").toString()),
                Stream.of(more))
            .toArray(String[]::new));
  }
}
