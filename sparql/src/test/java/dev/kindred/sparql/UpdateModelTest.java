package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import org.apache.jena.query.ARQ;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.Test;

/// Random updates, queries, compactions and reopenings always agree with Jena's in-memory dataset.
class UpdateModelTest {
  private static final int STORES = Integer.getInteger("kindred.graphs", 12);

  @Test
  void randomHistoriesAgreeWithJena() {
    for (int seed = 0; seed < STORES; seed++) {
      RandomSparql random = new RandomSparql(seed);
      String data = random.data(seed % 4 == 0 ? 0 : seed % 4 == 1 ? 150 : 40);
      DatasetGraph jena = Oracle.parse(data);
      try (TestStore store = TestStore.of(data, seed % 3 == 0 ? 2 : 1000)) {
        // A tiny delta sends transactions down the bulk path, and keeps compaction busy beside
        // them.
        long deltaQuads = seed % 2 == 0 ? 100_000 : 12;
        store.reopen(deltaQuads);
        for (int step = 0; step < 50; step++) {
          String update = RandomSparql.repeat(1 + random.below(3), random::update, " ; ");
          store.update(update);
          UpdateExec.dataset(jena)
              .update(Oracle.PREFIXES + update)
              .set(ARQ.optimization, false)
              .set(ARQ.stageGenerator, Oracle.AS_WRITTEN)
              .execute();
          switch (random.below(14)) {
            case 0 -> store.database().store().compact();
            case 1 -> store.reopen(deltaQuads);
            default -> {}
          }
          assertThat(quads(store.quads())).as("seed %d: %s", seed, update).isEqualTo(quads(jena));
          for (String query :
              List.of(
                  random.patternQuery(),
                  random.patternQuery(),
                  "SELECT * " + random.group(1, false),
                  random.countQuery())) {
            if (!store.isLarge(query)) {
              assertThat(store.rows(query))
                  .as("seed %d, step %d: %s", seed, step, query)
                  .isEqualTo(Oracle.rows(jena, query, false));
            }
          }
        }
        store.database().store().check();
      }
    }
  }

  @Test
  void anInsertEndsAProofOfEmptiness() {
    try (TestStore store = TestStore.of(":ada a :Person ; :knows :bo . :rex a :Dog .")) {
      SparqlQuery query = store.prepare("SELECT ?x { ?x a :Dog ; :knows ?y }");
      assertThat(query.explain(new QueryControl(), false).provedEmpty()).isTrue();
      assertThat(TestStore.rows(query, false)).isEmpty();
      store.update("INSERT DATA { :rex :knows :ada }");
      assertThat(TestStore.rows(query, false)).containsExactly(":rex");
    }
  }

  @Test
  void aChangeMakesADroppedTypeCheckNecessary() {
    try (TestStore store = TestStore.of(":ada a :Person ; :age 36 . :bo a :Person ; :age 41 .")) {
      SparqlQuery query = store.prepare("SELECT ?x { ?x a :Person ; :age ?a }");
      assertThat(query.explain(new QueryControl(), false).droppedChecks()).hasSize(1);
      assertThat(TestStore.rows(query, false)).containsExactly(":ada", ":bo");
      store.update("INSERT DATA { :rex :age 3 . :cy a :Person ; :age 9 }");
      assertThat(query.explain(new QueryControl(), false).droppedChecks()).isEmpty();
      assertThat(TestStore.rows(query, false)).containsExactly(":ada", ":bo", ":cy");
      store.update("DELETE DATA { :bo a :Person }");
      assertThat(TestStore.rows(query, false)).containsExactly(":ada", ":cy");
    }
  }

  @Test
  void eachFormOfANumberIsDeletedAlone() {
    List<String> forms =
        List.of("1", "01", "+1", "1.0", "1.00", "'1.10'^^xsd:float", "1.000000000000000001");
    try (TestStore store = TestStore.of(":a :p " + String.join(" , ", forms) + " .")) {
      for (int deleted = 1; deleted <= forms.size(); deleted++) {
        store.update("DELETE DATA { :a :p " + forms.get(deleted - 1) + " }");
        assertThat(store.rows("SELECT * { :a :p ?o }")).hasSize(forms.size() - deleted);
      }
    }
  }

  @Test
  void aRequestThatFailsChangesNothing() {
    try (TestStore store = TestStore.of(":a :p 1 .")) {
      for (long deltaQuads : new long[] {1000, 1}) {
        store.reopen(deltaQuads);
        assertThatThrownBy(
                () ->
                    store.update("CLEAR ALL ; INSERT DATA { :b :p 2, 3, 4 } ; COPY :absent TO :g"))
            .hasMessageContaining("no graph");
        assertThat(store.rows("SELECT * { ?s :p ?o }")).containsExactly(":a 1");
      }
    }
  }

  private static List<String> quads(DatasetGraph data) {
    return data.stream()
        .map(quad -> (quad.isDefaultGraph() ? "" : quad.getGraph()) + " " + quad.asTriple())
        .sorted()
        .toList();
  }
}
