package dev.kindred.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.testing.TestStore;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Queries that compute a term or read a property for each row give one machine's answers, and take
/// far fewer rounds of messages than they have rows.
class RoundsTest {
  private static final int ROWS = 2000;

  private static final List<String> CYPHER =
      List.of(
          "MATCH (n) RETURN labels(n), count(*)",
          "MATCH ()-[r]->() RETURN type(r), count(*)",
          "MATCH (n:Person) RETURN n",
          "MATCH (a)-[r:KNOWS]->(b) RETURN a.name + b.name, r.since, r",
          "MATCH (n:Person) RETURN n.id, collect(n.name), sum(n.id * 3)",
          "UNWIND range(1000, 3000) AS id MATCH (n:Person) WHERE n.id = 7 RETURN id, n.name",
          "MATCH (:Person {id: 0})-[:KNOWS*]->(b) RETURN count(*), max(b.name)");

  private static final List<String> SPARQL =
      List.of(
          "SELECT (CONCAT(?o, '1') AS ?longer) { ?s ?p ?o FILTER isLiteral(?o) }",
          "SELECT * { ?s a ?type ; <urn:kindred:type:KNOWS>? ?next }",
          // Some of the computed terms are stored, and must join as such.
          "SELECT ?s ?t { { SELECT ?s (?o * 2 AS ?twice) { ?s ?p ?o FILTER isNumeric(?o) } } ?t ?q ?twice }",
          "SELECT ?s (SUM(?o) AS ?sum) (GROUP_CONCAT(?o) AS ?all) { ?s ?p ?o FILTER isNumeric(?o) } GROUP BY ?s",
          IntStream.range(ROWS / 2, ROWS / 2 + ROWS)
              .mapToObj("('person %1$d' %1$d)"::formatted)
              .collect(
                  Collectors.joining(
                      " ", "SELECT * { VALUES (?o ?n) { ", " } OPTIONAL { ?s ?p ?o } }")));

  private final SoftAssertions softly = new SoftAssertions();

  @Test
  void rowsShareTheirMessages(@TempDir Path folder) throws Exception {
    try (TestStore store = new TestStore();
        TestCluster cluster = new TestCluster(folder, 2)) {
      cypher(
          store.database(),
          "UNWIND range(0, %d) AS id CREATE (:Person {id: id, name: 'person ' + id})"
              .formatted(ROWS - 1));
      cypher(
          store.database(),
          "MATCH (a:Person) WITH a, a.id + 1 AS next MATCH (b:Person {id: next}) CREATE (a)-[:KNOWS {since: next}]->(b)");
      store.database().store().compact();
      for (String query : CYPHER) {
        cluster.publish(store, 4, 0);
        check(
            cluster,
            query,
            cypher(store.database(), query),
            () -> cypher(cluster.node(0).database(), query));
      }
      for (String query : SPARQL) {
        cluster.publish(store, 4, 0);
        check(
            cluster,
            query,
            store.rows(query),
            () -> cluster.rows(0, query, SearchOptions.Migration.DATA));
      }
    }
    softly.assertAll();
  }

  private void check(
      TestCluster cluster, String query, List<String> expected, Supplier<List<String>> run) {
    long before = cluster.node(0).router().rounds();
    assertThat(run.get()).as(query).hasSizeGreaterThan(1).isEqualTo(expected);
    softly
        .assertThat(cluster.node(0).router().rounds() - before)
        .as("rounds of %.80s", query)
        .isBetween(1L, ROWS / 8L);
  }

  private static List<String> cypher(Database database, String statement) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new Cypher(database)
        .prepare(statement)
        .run(Map.of(), new QueryControl(), new ResultWriter(ResultWriter.Format.TSV, out, false));
    return out.toString(UTF_8).lines().sorted().toList();
  }
}
