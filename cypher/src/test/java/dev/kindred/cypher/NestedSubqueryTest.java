package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.sparql.testing.TestStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Subqueries inside comprehensions and branches. The expected values are Neo4j's.
class NestedSubqueryTest {
  private static final String NODES =
      "MATCH (n) WITH n ORDER BY n.i DESC WITH collect(n) AS ns, count(*) - 4 AS zero RETURN ";

  private static TestStore store;
  private static Cypher cypher;

  @BeforeAll
  static void create() {
    store = new TestStore();
    cypher = new Cypher(store.database());
    Answer.rows(
        cypher,
        "CREATE (a:A {i:0})-[:S {i:0}]->(b:B {i:1})-[:S {i:1}]->(c:A {i:2})-[:S {i:2}]->(a), (a)-[:T {i:3}]->(c), (c)-[:S {i:4}]->(d {i:3}), (d)-[:S {i:5}]->(d)");
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      [n IN ns WHERE (n)-->(:A) | n.i]; [2, 1, 0]
      [n IN ns + [null] WHERE NOT (n)-[:T]-() | n.i]; [3, 1, null]
      [n IN ns + ns | COUNT { (n)-->() }]; [1, 2, 1, 2, 1, 2, 1, 2]
      [n IN ns | [m IN [(n)<-[:S]-(k:A) | k] | COUNT { (m)--(n) }]]; [[1], [], [1], [2]]
      [n IN ns | [m IN ns WHERE (n)-[:S]->(m) | m.i]]; [[3], [3, 0], [2], [1]]
      [l IN [ns] | [n IN l WHERE (n)-[:T]->() | n.i]]; [[0]]
      [n IN null WHERE (n)-->()]; null
      [n IN ns[0..0] WHERE (n)-->()]; []
      [all(n IN ns WHERE (n)-->()), any(n IN ns WHERE (n)-[:T]->(:B)), single(n IN ns WHERE (n)-->(n))]; [true, false, true]
      none(n IN ns WHERE (n)-->(:C) OR n.missing); null
      reduce(t = '', n IN ns | t + n.i + COUNT { (n)<--() }); '32221101'
      reduce(t = 0, n IN ns | CASE WHEN t < 3 THEN t + COUNT { (n)-->() } ELSE t END); 3
      [x IN [2, 0, 1] WHERE x <> 0 | COUNT { (n) WHERE n.i = 2 / x }]; [1, 1]
      [x IN [2, 0] | CASE WHEN x = 0 THEN -1 ELSE COUNT { (n) WHERE n.i < 4 / x } END]; [2, -1]
      [x IN [1] | CASE x WHEN 1 THEN -1 ELSE COUNT { (n) WHERE n.i < 4 / zero } END]; [-1]
      CASE WHEN zero > 0 THEN COLLECT { MATCH (n) RETURN n.i / zero } ELSE 7 END; 7
      CASE WHEN zero > 0 THEN EXISTS { MATCH (n) WHERE 1 / n.i > 5 } ELSE 7 END; 7
      CASE WHEN zero > 0 THEN COLLECT { MATCH (n) RETURN max(1 / n.i) } ELSE 7 END; 7
      CASE WHEN zero > 0 THEN [n IN [1 / zero] | COUNT { ({i: n}) }] ELSE 7 END; 7
      zero = 0 OR EXISTS { MATCH (n) WHERE 1 / zero > 0 }; true
      [n IN ns | COUNT { (a)-->(b) WHERE (a.i = n.i AND b.i = 2) OR (a.i = 2 AND b.i = n.i) }]; [1, 0, 1, 2]
      """)
  void givesNeo4jsValue(String expression, String expected) {
    assertThat(Answer.rows(cypher, NODES + expression)).containsExactly(expected);
  }

  @Test
  void keepsTheOrderOfAListOfManyBatches() {
    assertThat(
            Answer.rows(
                cypher,
                "RETURN [x IN range(5000, 1, -1) WHERE EXISTS { (n)--(:A) WHERE n.i = x % 2 } | x] = range(5000, 1, -1)"))
        .containsExactly("true");
  }

  @Test
  void refusesASubqueryOnARunningTotal() {
    assertThatThrownBy(
            () -> Answer.rows(cypher, NODES + "reduce(t = 0, n IN ns | COUNT { (n)-->({i: t}) })"))
        .hasMessageContaining("running total 't'");
  }
}
