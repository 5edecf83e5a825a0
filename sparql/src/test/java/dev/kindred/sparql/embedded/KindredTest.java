package dev.kindred.sparql.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomSparql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.query.Dataset;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.TxnType;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.exec.QueryExec;
import org.apache.jena.sparql.util.IsoMatcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Jena's own API, on a store.
class KindredTest {
  private static final Quad QUAD =
      Quad.create(
          Quad.defaultGraphIRI,
          NodeFactory.createURI("urn:s"),
          NodeFactory.createURI("urn:p"),
          NodeFactory.createLiteralString("o"));

  @TempDir Path folder;

  @Test
  void theExampleInTheDocsRuns() throws IOException {
    assertThat(EmbeddingExample.run(folder)).isEqualTo("Ada");
    String shown =
        Files.readString(Path.of("../docs/embedding.md"))
            .replaceFirst("(?s).*?```java(.*?)```.*", "$1");
    assertThat(
            Files.readString(
                Path.of("src/test/java/dev/kindred/sparql/embedded/EmbeddingExample.java")))
        .containsIgnoringWhitespaces(shown);
  }

  @Test
  void findsAndQueriesAsJenasOwnDatasetDoes() {
    RandomSparql random = new RandomSparql(2);
    DatasetGraph memory = Oracle.parse(random.data(60) + ":g0 { :v1 :p1 :v2 }");
    DatasetGraph store = Kindred.open(folder).asDatasetGraph();
    store.executeWrite(() -> memory.find().forEachRemaining(store::add));
    for (Quad quad : memory.stream().toList()) {
      for (int mask = 0; mask < 16; mask++) {
        Node[] nodes = {quad.getGraph(), quad.getSubject(), quad.getPredicate(), quad.getObject()};
        for (int place = 0; place < nodes.length; place++) {
          nodes[place] = (mask >> place & 1) == 0 ? nodes[place] : Node.ANY;
        }
        assertThat(
                store.stream(nodes[0], nodes[1], nodes[2], nodes[3]).map(Quad::asTriple).toList())
            .containsExactlyInAnyOrderElementsOf(
                memory.stream(nodes[0], nodes[1], nodes[2], nodes[3]).map(Quad::asTriple).toList());
      }
    }
    for (int number = 0; number < 100; number++) {
      String query = random.patternQuery();
      assertThat(Oracle.rows(store, query, false))
          .as(query)
          .isEqualTo(Oracle.rows(memory, query, false));
    }
    for (String query : List.of("CONSTRUCT { ?o :of ?s } { ?s :p1 ?o }", "DESCRIBE :v1")) {
      Function<DatasetGraph, Graph> graph =
          data ->
              query.startsWith("DESCRIBE")
                  ? QueryExec.dataset(data).query(Oracle.PREFIXES + query).describe()
                  : QueryExec.dataset(data).query(Oracle.PREFIXES + query).construct();
      assertThat(IsoMatcher.isomorphic(graph.apply(store), graph.apply(memory))).as(query).isTrue();
    }
    // Only Kindred's engine refuses a function that it does not know.
    assertThatThrownBy(() -> Oracle.rows(store, "SELECT * { FILTER(:f()) }", false))
        .hasMessageContaining("not supported");
    store.close();
  }

  @Test
  void transactionsAreIsolatedAndCanBeAbortedAndPromoted() {
    DatasetGraph store = Kindred.open(folder).asDatasetGraph();
    store.begin(TxnType.WRITE);
    store.add(QUAD);
    assertThat(store.contains(QUAD)).isTrue();
    assertThat(CompletableFuture.supplyAsync(() -> store.contains(QUAD)).join()).isFalse();
    store.abort();
    assertThat(store.contains(QUAD)).isFalse();

    store.begin(TxnType.READ_PROMOTE);
    CompletableFuture.runAsync(() -> store.add(QUAD)).join();
    assertThat(store.contains(QUAD)).isFalse();
    assertThat(store.promote()).isFalse();
    store.end();

    store.begin(TxnType.READ);
    assertThatThrownBy(() -> store.delete(QUAD)).isInstanceOf(JenaTransactionException.class);
    store.end();
    store.close();

    DatasetGraph reopened = Kindred.open(folder).asDatasetGraph();
    assertThat(reopened.contains(QUAD)).isTrue();
    reopened.exec(TxnType.READ_PROMOTE, () -> reopened.delete(QUAD));
    assertThat(reopened.isEmpty()).isTrue();
    reopened.close();
  }

  @Test
  void aQueryStopsAtJenasTimeoutAndWhenItIsClosed() {
    Dataset dataset = Kindred.open(folder);
    DatasetGraph store = dataset.asDatasetGraph();
    store.executeWrite(
        () -> Oracle.parse(new RandomSparql(1).data(300)).find().forEachRemaining(store::add));
    String product =
        IntStream.range(0, 7)
            .mapToObj(n -> "?s" + n + " ?p" + n + " ?o" + n)
            .collect(Collectors.joining(" . ", "SELECT * { ", " }"));
    try (QueryExec first = QueryExec.dataset(store).query(product).build();
        QueryExec all =
            QueryExec.dataset(store).query(product).timeout(200, TimeUnit.MILLISECONDS).build()) {
      assertThat(first.select().next().size()).isEqualTo(21);
      assertThatThrownBy(() -> all.select().forEachRemaining(_ -> {}))
          .isInstanceOf(QueryCancelledException.class);
    }
    dataset.close();
  }
}
