package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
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
import java.util.ArrayList;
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
    List<String> atOwners = new ArrayList<>();
    try (TestCluster cluster = new TestCluster(folder, 3)) {
      for (int seed = 0; seed < GRAPHS; seed++) {
        RandomSparql random = new RandomSparql(seed);
        String data = random.data(15 + 10 * (seed % 4));
        String added = seed % 2 == 0 ? "" : random.data(6);
        try (TestStore store = TestStore.of(data, seed % 3 == 0 ? 2 : 1000)) {
          store.update("INSERT DATA { " + added.replaceAll("(?m)^(\\S+ \\{)", "GRAPH $1") + " }");
          cluster.publish(store, 3 + seed % 5, seed % 2);
          for (int number = 0; number < 80; number++) {
            String query =
                number >= 60
                    ? computingQuery(random)
                    : number % 2 == 0 ? random.patternQuery() : random.nestedQuery();
            if (!store.isLarge(query)) {
              List<String> expected = Oracle.rows(Oracle.parse(data + added), query, false);
              withRows += expected.isEmpty() ? 0 : 1;
              if (number >= 60 && !expected.isEmpty()) {
                atOwners.addAll(
                    Migrated.steps(
                        cluster
                            .prepare(0, query, SearchOptions.Migration.EXECUTION)
                            .explain(new QueryControl(), false)));
              }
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
    for (String step :
        List.of(
            "scan .*",
            "optional.*",
            "bind .*",
            "filter .*STRLEN.*",
            "filter .*REGEX.*",
            "aggregate .*(?i:count).*",
            "aggregate .*(?i:sum).*",
            "aggregate .*(?i:avg).*",
            "aggregate .*(?i:min).*",
            "aggregate .*(?i:max).*")) {
      assertThat(atOwners).as(step).anyMatch(each -> each.matches(step));
    }
  }

  /// A star with functions, and mostly aggregates, all of which its owners can compute.
  private static String computingQuery(RandomSparql random) {
    String body =
        random.pick("", "", "VALUES ?k { 'new' 7.5 :v1 UNDEF } ")
            + random.pick("?s :p0 ?v .", "?s :p0 ?v .", "?s :p1 ?t ; :p0 ?v .", "?s ?p ?v .")
            + random.pick("", "", " OPTIONAL { ?s :p2 ?u }", " FILTER NOT EXISTS { ?s :p3 ?w }")
            + " BIND("
            + random.pick(
                "CONCAT(STR(?v), '!')",
                "STRLEN(STR(?v)) / 2",
                "DATATYPE(?v)",
                "COALESCE(?k, ?u, ?v)",
                "REPLACE(STR(?v), '[a1]', 'z')",
                "IRI(CONCAT('urn:x:v', STR(STRLEN(STR(?v)))))")
            + " AS ?b) "
            + random.pick(
                "",
                "FILTER(isNumeric(?v))",
                "FILTER(STRLEN(STR(?b)) > 1)",
                "FILTER(REGEX(STR(?v), '^[0-9a].?$'))",
                "FILTER(?v IN (1, 'a', ?s) || YEAR(NOW()) > STRLEN(STR(?s)))");
    String number = random.pick("?v", "?v * 2", "STRLEN(STR(?b))");
    // Equal numbers can be written in several ways, and so are compared as integers.
    String aggregate =
        random.pick(
            "COUNT(*)",
            "COUNT(?u)",
            "COUNT(?v + 1)",
            "MIN(STR(?b))",
            "MAX(STR(?v))",
            "MAX(?s)",
            "xsd:integer(ROUND(1000 * SUM(" + number + ")))",
            "xsd:integer(ROUND(1000 * AVG(" + number + ")))");
    String key = random.pick("?s", "?b", "?u", "?k ?b");
    return random.pick(
        "SELECT * { " + body + " }",
        "SELECT (" + aggregate + " AS ?n) { " + body + " }",
        "SELECT %1$s (%2$s AS ?n) { %3$s } GROUP BY %1$s".formatted(key, aggregate, body),
        "SELECT %1$s (%2$s AS ?n) (COUNT(*) AS ?m) { %3$s } GROUP BY %1$s"
            .formatted(key, aggregate, body));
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
