package dev.kindred.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.datasets.bench.Workload;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Graph;
import org.apache.jena.graph.Node;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.vocabulary.OWL;
import org.apache.jena.vocabulary.RDF;
import org.apache.jena.vocabulary.RDFS;
import org.junit.jupiter.api.Test;

/// LUBM's fourteen queries as they are defined, with OWL inference.
class LubmInferenceTest {
  private static Path univBench() {
    return SharedData.unpacked("inference.tar.xz").resolve("inference/univ-bench.owl");
  }

  @Test
  void theOriginalDataGivesThePublishedCounts() {
    try (TestStore store = new TestStore()) {
      store.load(SharedData.file("data/lubm-1.nt.gz"), ReadOptions.defaults());
      store.load(univBench(), ReadOptions.defaults());
      assertThat(answers(store))
          .extracting(List::size)
          .containsExactly(4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916);
    }
  }

  @Test
  void generatedDataGivesTheAnswersOfTheHierarchiesWrittenOut() {
    try (TestStore store = new TestStore()) {
      store.load(
          1000,
          sinks ->
              Stream.of(new LubmGenerator(), new LubmOntology())
                  .forEach(generator -> generator.generate(1, 0, sinks.get())));
      List<List<String>> inferred = answers(store);
      Map<String, String> byHand = Workload.builtIn("lubm", store.sparql(), 0);
      for (int number = 1; number <= inferred.size(); number++) {
        String name = "Q%02d".formatted(number);
        assertThat(inAnyOrder(inferred.get(number - 1)))
            .as(name)
            .isEqualTo(inAnyOrder(TestStore.rows(store.sparql().prepare(byHand.get(name)), false)));
      }
    }
  }

  @Test
  void ourOntologyHasTheAxiomsOfTheOriginal() {
    Graph original = RDFDataMgr.loadGraph(univBench().toUri().toString());
    Stream.of(RDFS.label, RDFS.comment, OWL.versionInfo)
        .forEach(note -> original.remove(Node.ANY, note.asNode(), Node.ANY));
    Stream.of(OWL.Ontology, OWL.Class, OWL.ObjectProperty, OWL.DatatypeProperty)
        .forEach(declared -> original.remove(Node.ANY, RDF.Nodes.type, declared.asNode()));
    try (TestStore store = new TestStore()) {
      store.load(1000, sinks -> new LubmOntology().generate(1, 0, sinks.get()));
      assertThat(store.quads().getDefaultGraph().isIsomorphicWith(original)).isTrue();
    }
  }

  private static List<List<String>> answers(TestStore store) {
    Sparql sparql =
        new Sparql(store.database(), SparqlOptions.DEFAULTS.withInference(Inference.OWL));
    return Workload.builtIn("lubm-inferred", sparql, 0).values().stream()
        .map(query -> TestStore.rows(sparql.prepare(query), false))
        .toList();
  }

  /// The two sets of queries do not all give their columns in the same order.
  private static List<String> inAnyOrder(List<String> rows) {
    return rows.stream()
        .map(row -> Stream.of(row.split(" ", -1)).sorted().toList().toString())
        .sorted()
        .toList();
  }
}
