package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// `CALL { … } IN TRANSACTIONS`, and the work that batches of writes take.
class TransactionsTest {
  private static final String DIVIDE =
      "UNWIND [1, 2, 0, 4, 5] AS i CALL (i) { CREATE (n:T {v: 20 / i}) RETURN n.v AS v } IN TRANSACTIONS OF 2 ROWS ";

  private final TestStore store = new TestStore();
  private final Cypher cypher = new Cypher(store.database());

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void aFailureKeepsTheEarlierBatchesAndCountsThem() {
    assertThatThrownBy(() -> run(DIVIDE + "RETURN v"))
        .isInstanceOfSatisfying(
            StatementException.class,
            e -> assertThat(e.reason()).isEqualTo(StatementException.Reason.ARITHMETIC))
        .hasMessageEndingWith("(Transactions committed: 1)");
    assertThat(Answer.rows(cypher, "MATCH (n:T) RETURN n.v")).containsExactly("10", "20");
  }

  @Test
  void goesOnOrBreaksOffAfterAnError() {
    String report =
        " REPORT STATUS AS s RETURN i, v, s.started, s.committed, s.errorMessage IS NULL";
    Answer going = run(DIVIDE + "ON ERROR CONTINUE" + report);
    assertThat(going.sortedRows())
        .containsExactly(
            "0 | null | true | false | false",
            "1 | 20 | true | true | true",
            "2 | 10 | true | true | true",
            "4 | null | true | false | false",
            "5 | 4 | true | true | true");
    assertThat(going.changes).containsEntry("nodesCreated", 3L);
    assertThat(run(DIVIDE + "ON ERROR BREAK" + report).sortedRows().getLast())
        .isEqualTo("5 | null | false | false | true");
    assertThat(Answer.count(cypher, "MATCH (n:T) RETURN count(*)")).isEqualTo(5);
  }

  @Test
  void readsBeforeItSeeNoBatchAndThoseAfterItSeeAll() {
    run("UNWIND range(1, 5) AS i CREATE (:T {v: 0})");
    assertThat(
            Answer.rows(
                cypher,
                """
                UNWIND [1, 2] AS i MATCH (n:T {v: 0})
                CALL () { CREATE (:T {v: 0}) } IN 2 CONCURRENT TRANSACTIONS OF 1 ROW
                WITH count(*) AS runs
                CALL () { CREATE (:T) } IN TRANSACTIONS
                CREATE (:T) WITH runs MATCH (n:T) RETURN runs, count(n)"""))
        .containsExactly("10 | 17");
  }

  @Test
  void whatAnEarlierBatchDeletedStaysDeleted() {
    run("CREATE (a:T)-[:R]->(b:T), (a)-[:R]->(b)");
    assertThat(
            run("MATCH (n)-[r]-() CALL (n, r) { DELETE r DETACH DELETE n } IN TRANSACTIONS OF 1 ROW")
                .changes)
        .containsEntry("nodesDeleted", 2L)
        .containsEntry("relationshipsDeleted", 2L);
    run("CREATE (:T)");
    assertThatThrownBy(
            () ->
                run(
                    "MATCH (n) UNWIND [1, 2] AS i CALL (n) { SET n.v = 1 DELETE n } IN TRANSACTIONS OF 1 ROW"))
        .hasMessageContaining("deleted");
    assertThat(store.rows("SELECT * { ?s a ?o }")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CALL () { CREATE () } IN TRANSACTIONS OF 0 ROWS",
        "CALL () { CREATE () } IN 0 CONCURRENT TRANSACTIONS",
        "CALL () { CREATE () } IN TRANSACTIONS OF 1 ROW OF 2 ROWS",
        "CALL () { CREATE () } IN TRANSACTIONS REPORT STATUS AS s RETURN s",
        "CREATE () WITH 1 AS i CALL () { CREATE () } IN TRANSACTIONS",
        "CALL () { CALL () { CREATE () } IN TRANSACTIONS }",
        "CALL () { CREATE () } IN TRANSACTIONS RETURN 1 AS a UNION RETURN 2 AS a",
        "CALL () { CREATE () } IN TRANSACTIONS RETURN unknown"
      })
  void refusesBeforeItCommitsAnything(String text) {
    assertThatThrownBy(() -> run(text))
        .isInstanceOfSatisfying(
            StatementException.class,
            e -> assertThat(e.reason()).isEqualTo(StatementException.Reason.SYNTAX));
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(*)")).isZero();
  }

  @Test
  void isRefusedInAnExplicitTransaction() {
    try (CypherTransaction transaction = cypher.begin(false)) {
      assertThatThrownBy(
              () ->
                  transaction.run(
                      cypher.prepare(DIVIDE + "FINISH"),
                      Map.of(),
                      new QueryControl(),
                      new Answer()))
          .hasMessageContaining("implicit transaction");
    }
  }

  @Test
  void explainsWithoutRunning() {
    run(
        "EXPLAIN "
            + DIVIDE
            + "ON ERROR BREAK REPORT STATUS AS s FOREACH (x IN [v] | CREATE ()) RETURN s");
    assertThat(run("EXPLAIN LOAD CSV FROM 'file:///none.csv' AS row RETURN row").columns)
        .containsExactly("row");
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(*)")).isZero();
  }

  @Test
  void aBatchOfMergesMakesNoPlanAndNoGraphForEachRow() {
    long plans = store.database().plansMade();
    long version = version();
    run(
        "UNWIND range(1, 600) AS i MERGE (n:T {id: i % 200}) ON MATCH SET n.c = coalesce(n.c, 0) + 1 SET n += {i: i}");
    run(
        "UNWIND range(1, 600) AS i MATCH (a:T {id: 0}) MATCH (b:T) WHERE b.id = i % 2 MERGE (a)-[:R {k: i % 300}]->(b)");
    assertThat(Answer.rows(cypher, "MATCH (:T {id: 0})-[r:R]->({id: 1}) DELETE r RETURN 1"))
        .hasSize(150);
    assertThat(store.database().plansMade()).isEqualTo(plans);
    assertThat(version() - version).isLessThan(10);
    assertThat(Answer.rows(cypher, "MATCH (n:T) RETURN n.c, count(*), sum(COUNT { (n)-->() })"))
        .containsExactly("2 | 200 | 150");
  }

  private long version() {
    try (Snapshot snapshot = store.database().snapshot()) {
      return snapshot.graph().version();
    }
  }

  private Answer run(String text) {
    return Answer.of(cypher, text, Map.of());
  }
}
