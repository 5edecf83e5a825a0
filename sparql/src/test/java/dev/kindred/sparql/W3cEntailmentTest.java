package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.input.ReadOptions;
import dev.kindred.sparql.testing.Manifest;
import dev.kindred.sparql.testing.Manifest.Item;
import dev.kindred.sparql.testing.SharedData;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.jena.rdf.model.RDFList;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/// The W3C's entailment tests: those for RDFS, and those for the RDF-based semantics of OWL, which
/// the rules of OWL 2 RL are a part of.
class W3cEntailmentTest {
  private static final Map<String, String> OWL_EXCEPTIONS =
      Map.of(
          "w3c-entailment/paper-sparqldl-Q1",
          "It asks for the axiomatic owl:Nothing below a class",
          "w3c-entailment/sparqldl-11",
          "It asks for the axiomatic owl:Thing as a domain",
          "w3c-entailment/sparqldl-12",
          "It asks for the axiomatic owl:Thing as a range",
          "w3c-entailment/sparqldl-10",
          "owl:sameAs is not applied",
          "w3c-entailment/sparqldl-13",
          "owl:sameAs is not applied");

  @TestFactory
  Stream<DynamicTest> rdfs() {
    return suite("RDFS", Inference.RDFS, Map.of(), 36);
  }

  @TestFactory
  Stream<DynamicTest> owl() {
    return suite("OWL-RDF-Based", Inference.OWL, OWL_EXCEPTIONS, 39);
  }

  private static Stream<DynamicTest> suite(
      String regime, Inference level, Map<String, String> exceptions, int count) {
    Predicate<Item> wanted = test -> regimes(test).anyMatch(name -> name.endsWith("/" + regime));
    List<DynamicTest> tests =
        Manifest.entries(
                SharedData.unpacked("inference.tar.xz")
                    .resolve("inference/w3c-entailment/manifest.ttl"),
                wanted,
                exceptions,
                test -> run(test, level))
            .toList();
    assertThat(tests).hasSize(count);
    return tests.stream();
  }

  private static Stream<String> regimes(Item test) {
    Item action = test.get("action");
    return (action.get("entailmentRegime").node().canAs(RDFList.class)
            ? action.list("entailmentRegime")
            : action.all("entailmentRegime"))
        .stream().map(Item::text);
  }

  private static void run(Item test, Inference level) throws IOException {
    Item action = test.get("action");
    Path file = action.get("query").file();
    SparqlOptions options =
        SparqlOptions.DEFAULTS.withBase(file.toUri().toString()).withInference(level);
    try (TestStore store = new TestStore()) {
      action.all("data").forEach(data -> store.load(data.file(), ReadOptions.defaults()));
      SparqlQuery query = new Sparql(store.database(), options).prepare(Files.readString(file));
      W3cQueryTest.compareRows(query, test.get("result").file(), false, false);
    }
  }
}
