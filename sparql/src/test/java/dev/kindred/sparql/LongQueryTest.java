package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Patterns of hundreds or thousands of triples, which are not searched over whole.
class LongQueryTest {
  private static final int NODES = 90;

  @Test
  void groundTriplesAreSettledInAFewSteps() {
    String triples = repeat(1500, ":s%1$d :p :o%1$d . :hub :q :o%1$d .");
    try (TestStore store = TestStore.of(triples + " :g { " + triples + " } :h { :s1 :p :o1 }")) {
      assertThat(store.rows("SELECT (1 AS ?one) { " + triples + " }")).containsExactly("1");
      assertThat(store.rows("SELECT (1 AS ?one) { " + triples + " :s1 :p :o2 }")).isEmpty();
      assertThat(store.rows("SELECT (1 AS ?one) { " + triples + " :s1 :p :absent }")).isEmpty();
      assertThat(store.rows("SELECT (1 AS ?one) { GRAPH :h { " + triples + " } }")).isEmpty();
      String inGraph = "SELECT * { GRAPH ?g { " + triples + " } }";
      assertThat(store.rows(inGraph)).isEqualTo(store.rows("SELECT * { BIND(:g AS ?g) }"));
      assertThat(explain(store, inGraph).steps()).hasSizeLessThan(10);
      store.update("DELETE WHERE { " + triples + " ?s :p :o7 }");
      assertThat(store.rows("SELECT * { ?s ?p ?o }")).isEmpty();
    }
  }

  @Test
  void manyEdgesWithFewVariablesMatchAsInJena() {
    List<String> forms =
        List.of(
            "?a :p :n%d .",
            "?a ?q :n%d .",
            ":n%d :back ?a .",
            "GRAPH ?g { ?a :p :n%d }",
            "GRAPH :g1 { ?a :p :n%d }",
            ":s0 :p :n%d . ?b :p :n1 .",
            "GRAPH ?g { :s1 ?q :n%d }");
    for (int seed = 0; seed < 3; seed++) {
      Random random = new Random(seed);
      String data =
          IntStream.range(0, 12 * NODES)
              .mapToObj(
                  place ->
                      Stream.of(
                              ":s%1$d :p :n%2$d .",
                              ":s%1$d :r :n%2$d .",
                              ":n%2$d :back :s%1$d .",
                              ":g1 { :s%1$d :p :n%2$d }",
                              ":g2 { :s%1$d :p :n%2$d }")
                          .filter(_ -> place < 2 * NODES || random.nextInt(NODES) > 0)
                          .map(form -> form.formatted(place / NODES, place % NODES))
                          .collect(Collectors.joining(" ")))
              .collect(Collectors.joining("\n"));
      try (TestStore store = TestStore.of(data)) {
        for (String form : forms) {
          String pattern = repeat(NODES, form);
          compare(store, data, "SELECT * { " + pattern + " }");
          compare(store, data, "SELECT (COUNT(*) AS ?n) { " + pattern + " }");
          compare(store, data, "SELECT ?a { ?a :r :n0 OPTIONAL { " + pattern + " } }");
          compare(store, data, "SELECT ?a { ?a :r :n0 FILTER EXISTS { " + pattern + " } }");
        }
      }
    }
  }

  @Test
  void aChainOfManyVariablesIsMatchedPieceByPiece() {
    String data = chain(310, ":n%d :next :n%d .") + " :n300 :next :n302 . :n5 :next :n7 .";
    String chain = chain(300, "?v%d :next ?v%d .");
    try (TestStore store = TestStore.of(data)) {
      compare(store, data, "SELECT ?v0 ?v150 { " + chain + " }");
      compare(store, data, "SELECT (COUNT(*) AS ?n) { " + chain + " FILTER(?v99 != :n100) }");
      compare(store, data, "SELECT DISTINCT ?v8 { " + chain + " FILTER(?v290 IN (:n291, :n295)) }");
      compare(store, data, "SELECT ?v1 { " + chain + " FILTER(?v2 = :n3 || ?v299 = :n305) }");
    }
  }

  @Test
  void aProductThatALimitStopsGetsAShortSearch() {
    try (TestStore store = TestStore.of(repeat(3000, ":s%1$d :p%1$d :o%1$d ; :q %1$d ."))) {
      String query = "SELECT * { ?a ?p ?b . ?c ?q ?d . ?e ?r ?f . ?g ?s ?h } LIMIT 1";
      assertThat(store.rows(query)).hasSize(1);
      assertThat(explain(store, query).plansConsidered()).isLessThan(200);
    }
  }

  private static void compare(TestStore store, String data, String query) {
    assertThat(store.rows(query))
        .as(query)
        .isNotEmpty()
        .isEqualTo(Oracle.rows(Oracle.parse(data), query, false));
  }

  private static Explanation explain(TestStore store, String query) {
    return store.prepare(query).explain(new QueryControl(), false);
  }

  private static String repeat(int times, String form) {
    return IntStream.range(0, times).mapToObj(form::formatted).collect(Collectors.joining(" "));
  }

  private static String chain(int length, String form) {
    return IntStream.range(0, length)
        .mapToObj(place -> form.formatted(place, place + 1))
        .collect(Collectors.joining(" "));
  }
}
