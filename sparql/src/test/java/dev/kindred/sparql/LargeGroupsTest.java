package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Compares grouping with Jena on more rows than one batch holds, and checks its estimates.
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LargeGroupsTest {
  private static final int SUBJECTS = 5000;

  private TestStore store;
  private DatasetGraph jena;

  @BeforeAll
  void load() {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder(":root :has :c0, :c1, :c2, :c3 . ");
    for (int subject = 0; subject < SUBJECTS; subject++) {
      data.append(
          ":s%d :n %d ; :mixed %d%s ; :label 'é%d'@en ; :class :c%d ; :within :s%d ; :to :s0, :s%d, :s%d .\n"
              .formatted(
                  subject,
                  subject % 1000 == 7 ? Long.MAX_VALUE - subject : random.nextInt(100_000),
                  subject,
                  subject > 4000 ? ".5" : "",
                  subject,
                  subject / 1500,
                  subject / 8,
                  random.nextInt(SUBJECTS),
                  random.nextInt(SUBJECTS)));
    }
    String update = "INSERT DATA { :new :to :s1, :new ; :n -1 ; :label [] . :s9 :n -2, -3 }";
    store = TestStore.of(data.toString());
    store.update(update);
    jena = Oracle.parse(data.toString());
    UpdateExec.dataset(jena).update(Oracle.PREFIXES + update).execute();

    // With no price on handing work over, every plan that can use threads does.
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    Arrays.stream(prices).forEach(price -> Arrays.fill(price, 1));
    store.database().save(new Coefficients(prices, 1, 0));
  }

  @AfterAll
  void close() {
    store.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ?o (COUNT(*) AS ?n) { ?s :to ?o } GROUP BY ?o",
        "SELECT ?o (COUNT(*) AS ?n) { ?s :to ?o } GROUP BY ?o ORDER BY DESC(?n) ?o LIMIT 5",
        "SELECT ?s (COUNT(DISTINCT ?c) AS ?n) { ?s :n [] OPTIONAL { ?s :to/:class ?c } } GROUP BY ?s",
        "SELECT DISTINCT ?s ?c { ?s :n [] OPTIONAL { ?s :to/:class ?c } }",
        "SELECT ?s (MIN(?n) AS ?least) (SUM(?n) AS ?all) { ?s :n ?n ; :to [] } GROUP BY ?s ?n",
        "SELECT (COUNT(*) AS ?n) { SELECT DISTINCT ?s ?o { ?s :to ?o } LIMIT 3000 }"
      })
  void batchesOfTheScanAreGroupedApart(String query) {
    assertThat(store.rows(query)).isEqualTo(Oracle.rows(jena, query, false));
    assertThat(explain(query).steps()).anyMatch(step -> step.operator().equals("each-batch"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ?c (MIN(?v) AS ?a) (MAX(?v) AS ?b) (SUM(?v) AS ?d) { ?s :class ?c ; :n ?v } GROUP BY ?c",
        "SELECT ?c (MIN(?v) AS ?a) (MAX(?v) AS ?b) { ?s :class ?c ; :mixed ?v } GROUP BY ?c",
        "SELECT (SUM(?v) = 12497999.5 AS ?right) (COUNT(*) AS ?n) { ?s :mixed ?v }",
        "SELECT ?s { ?s :to ?o FILTER(?s = ?o) }",
        "SELECT (COUNT(*) AS ?n) { ?s :within ?w OPTIONAL { ?s :to ?o FILTER(?o != :s0) } FILTER(?w != ?o) }",
        "SELECT ?o (COUNT(*) AS ?n) { { SELECT ?o { ?s :to ?o } } ?s :within ?o } GROUP BY ?o",
        "SELECT ?s (GROUP_CONCAT(?l) AS ?all) { ?s :label ?l ; :class [] } GROUP BY ?s",
        "SELECT (SUM(STRLEN(?all)) AS ?n) { SELECT (GROUP_CONCAT(?o) AS ?all) { ?s :to ?o } GROUP BY ?s }",
        "SELECT DISTINCT ?all { SELECT (GROUP_CONCAT(?c) AS ?all) { ?s :class ?c } GROUP BY ?s }",
        "SELECT ?s { { SELECT ?s (GROUP_CONCAT(?l) AS ?all) { ?s :label ?l ; :class [] } GROUP BY ?s }"
            + " FILTER(STRENDS(?all, '77') || sameTerm(?all, 'é5')) }"
      })
  void aggregatesAreJenas(String query) {
    assertThat(store.rows(query)).isNotEmpty().isEqualTo(Oracle.rows(jena, query, false));
  }

  @Test
  void concatenationsThatFailOrOverflowAColumnAreKeptApart() {
    assertThat(store.rows("SELECT ?s (GROUP_CONCAT(?l) AS ?all) { ?s :label ?l } GROUP BY ?s"))
        .contains(":new -", ":s1 \"é1\"");
    String query =
        "SELECT (SUM(STRLEN(?all)) AS ?n) { SELECT (GROUP_CONCAT(?x; SEPARATOR='"
            + "-".repeat(9998)
            + "') AS ?all) { ?s :class [] VALUES ?x { 'a' 'b' } } GROUP BY ?s }";
    assertThat(store.rows(query)).containsExactly(String.valueOf(SUBJECTS * 10_000));
  }

  @Test
  void threadsShareTheListsOfAFewVertices() {
    String text =
        "SELECT ?c (COUNT(DISTINCT ?s) AS ?n) { :root :has ?c . ?s :class ?c } GROUP BY ?c";
    SparqlQuery query =
        store
            .sparql()
            .prepare(new QueryRequest(Oracle.PREFIXES + text, List.of(), List.of(), true));
    assertThat(TestStore.rows(query, false))
        .containsExactly(":c0 1500", ":c1 1500", ":c2 1500", ":c3 500");
    Explanation plan = query.explain(new QueryControl(), true);
    assertThat(plan.steps().stream().limit(2).map(Explanation.StepReport::actualRows))
        .containsExactly(4L, (long) SUBJECTS);
    assertThat(plan.threads() > 1).isEqualTo(EngineOptions.defaults().threads() > 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "aggregate SELECT ?o (COUNT(*) AS ?n) { ?s :to ?o } GROUP BY ?o",
        "aggregate SELECT ?c (SUM(?n) AS ?all) { ?s :class ?c ; :n ?n } GROUP BY ?c",
        "distinct SELECT DISTINCT ?s ?o { ?s :within/:to ?o }",
        "path SELECT ?s { ?s :within+ :s0 }",
        "path SELECT ?s { ?s :within+ :s70 }"
      })
  void estimatesAreWithinAFactorOfTwo(String operatorAndQuery) {
    String[] parts = operatorAndQuery.split(" ", 2);
    Explanation.StepReport step =
        explain(parts[1]).steps().stream()
            .filter(each -> each.operator().equals(parts[0]))
            .findFirst()
            .orElseThrow();
    assertThat(step.estimatedRows() / step.actualRows()).isBetween(0.5, 2.0);
  }

  private Explanation explain(String query) {
    return store.prepare(query).explain(new QueryControl(), true);
  }
}
