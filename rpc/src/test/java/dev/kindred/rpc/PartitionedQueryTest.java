package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.testing.InferenceOracle;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomOntology;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.ReferenceOracle;
import dev.kindred.sparql.testing.TestStore;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Compares random queries on three nodes with Jena's answers, in each mode. A longer run takes
/// `-Dkindred.graphs=N`.
class PartitionedQueryTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 8);

  @Test
  void everyModeAgreesWithJena(@TempDir Path folder) throws Exception {
    int withRows = 0;
    try (TestCluster cluster = new TestCluster(folder, 3)) {
      for (int seed = 0; seed < GRAPHS; seed++) {
        RandomSparql random = new RandomSparql(seed);
        String data = random.data(15 + 10 * (seed % 4));
        String added = seed % 2 == 0 ? "" : random.data(6);
        try (TestStore store = TestStore.of(data, seed % 3 == 0 ? 2 : 1000)) {
          store.update("INSERT DATA { " + added.replaceAll("(?m)^(\\S+ \\{)", "GRAPH $1") + " }");
          cluster.publish(store, 3 + seed % 5, seed % 2);
          for (int number = 0; number < 60; number++) {
            String query = number % 2 == 0 ? random.patternQuery() : random.nestedQuery();
            if (!store.isLarge(query)) {
              List<String> expected = Oracle.rows(Oracle.parse(data + added), query, false);
              withRows += expected.isEmpty() ? 0 : 1;
              for (SearchOptions.Migration mode : SearchOptions.Migration.values()) {
                List<String> found = cluster.rows(number % 3, query, mode);
                assertThat(found)
                    .as("seed %d, %s: %s", seed, mode, query)
                    .isEqualTo(
                        found.equals(expected)
                            ? expected
                            : ReferenceOracle.rows(Oracle.parse(data + added), query));
              }
            }
          }
        }
      }
    }
    assertThat(withRows).isGreaterThan(GRAPHS * 15);
  }

  @Test
  void inferenceAgreesWithAMaterialisation(@TempDir Path folder) throws Exception {
    int withRows = 0;
    try (TestCluster cluster = new TestCluster(folder, 3)) {
      for (int seed = 0; seed < GRAPHS / 2; seed++) {
        RandomOntology random = new RandomOntology(seed);
        String data =
            RandomSparql.repeat(10, () -> random.anywhere(random.axiom()) + " ", "")
                + RandomSparql.repeat(25, () -> random.anywhere(random.fact()), " ");
        InferenceOracle oracle = new InferenceOracle(data, true, false);
        try (TestStore store = TestStore.of(RandomOntology.PREFIXES + data)) {
          cluster.publish(store, 3 + seed % 5, seed % 2);
        }
        for (int number = 0; number < 30; number++) {
          String query = random.query();
          Sparql sparql =
              new Sparql(
                  cluster.node(number % 3).database(),
                  SparqlOptions.DEFAULTS.withInference(Inference.OWL));
          SearchOptions.Migration[] modes = SearchOptions.Migration.values();
          QueryRequest request =
              new QueryRequest(
                  Oracle.PREFIXES + InferenceOracle.text(query, List.of()),
                  List.of(),
                  List.of(),
                  false,
                  modes[random.below(modes.length)]);
          List<String> found =
              InferenceOracle.unlabelled(TestStore.rows(sparql.prepare(request), false));
          assertThat(found)
              .as("seed %d: %s on %s", seed, request, data)
              .isEqualTo(oracle.rows(query, List.of(), found));
          withRows += found.isEmpty() ? 0 : 1;
        }
      }
    }
    assertThat(withRows).isGreaterThan(GRAPHS * 5);
  }
}
