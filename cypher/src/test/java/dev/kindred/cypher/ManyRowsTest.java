package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The ways in which a statement avoids reading a whole graph or list for each of its rows.
class ManyRowsTest {
  private static TestStore store;
  private static Cypher cypher;

  @BeforeAll
  static void create() {
    store = new TestStore();
    cypher = new Cypher(store.database());
    Answer.rows(cypher, "UNWIND range(0, 9) AS i CREATE (:A {i: i})-[:R {i: i}]->(:B {i: i + 10})");
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      UNWIND keys AS k MATCH (n) WHERE KEY(n) = k; [0, 0, 1, 2]
      UNWIND keys AS k MATCH (n:B) WHERE k = KEY(n); []
      UNWIND keys AS k MATCH (a)-->(n) WHERE KEY(a) = {k: k}.k; [10, 10, 11, 12]
      MATCH (n) WHERE KEY(n) IN keys; [0, 1, 2]
      MATCH (n:A) WHERE KEY(n) IN keys AND n.i > 0; [1, 2]
      MATCH (m), (n) WHERE KEY(m) = keys[0] AND KEY(n) = keys[1]; [1]
      MATCH (m {i: 4}), (n) WHERE KEY(n) = KEY(m); [4]
      MATCH (m {i: 11})<--(n) WHERE KEY(n) IN keys; [1]
      MATCH (m)-[*0..2]-(n) WHERE KEY(m) = keys[2]; [2, 12]
      UNWIND keys AS k OPTIONAL MATCH (n {i: 1}) WHERE KEY(n) = k; [1]
      MATCH ()-[r]->() MATCH (n) WHERE KEY(n) = KEY(r); []
      UNWIND keys AS k MATCH (n) WHERE KEY(n) = k SET n.i = n.i; [0, 0, 1, 2]
      """)
  void findsNodesByTheIdsThatRowsHold(String clauses, String expected) {
    for (String function : List.of("id", "elementId")) {
      String text =
          "MATCH (x:A) WHERE x.i < 3 WITH x ORDER BY x.i WITH collect(KEY(x)) AS some "
              + "WITH some + [some[0], null, 'none', 7, [1]] AS keys "
              + clauses
              + " WITH n ORDER BY n.i RETURN collect(n.i)";
      assertThat(Answer.rows(cypher, text.replace("KEY", function))).containsExactly(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "elementId"})
  void plansNoScanForEachId(String function) {
    String text =
        "EXPLAIN UNWIND $rows AS row MATCH (n) WHERE %s(n) = row.id RETURN n".formatted(function);
    Answer answer = Answer.of(cypher, text, Map.of("rows", List.of(Map.of("id", 1L))));
    assertThat(answer.summary.toString())
        .contains(function.equals("id") ? "nodes with id" : "identified");
  }

  @Test
  void findsANodeByIdThatIsNewerThanThePlan() {
    String text = "MATCH (c:C) WITH collect(id(c)) AS ids MATCH (n) WHERE id(n) IN ids RETURN n.i";
    Answer.rows(cypher, "CREATE (:C {i: 20})");
    assertThat(Answer.rows(cypher, text)).containsExactly("20");
    Answer.rows(cypher, "CREATE (:C {i: 21})");
    assertThat(Answer.rows(cypher, text)).containsExactly("20", "21");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      [2.0, 0.0 / 0.0, [1]]; [true, true, true, false, false, false, null, true, null]
      [null]; [true, true, null, null, null, null, null, null, null]
      """)
  void searchesAListThatRowsShare(String more, String expected) {
    String text =
        """
        UNWIND range(100, 200) + %s AS x WITH collect({x: x}) AS all
        WITH [each IN all | each.x] AS list
        UNWIND [100, 101.0, 2, 3, '100', 0.0 / 0.0, null, [1.0], [null]] AS wanted
        WITH collect({result: wanted IN list}) AS found RETURN [each IN found | each.result]
        """
            .formatted(more);
    assertThat(Answer.rows(cypher, text)).containsExactly(expected);
  }

  @Test
  void holdsAListOnceForTheRowsOfAWrite() {
    String text =
        "UNWIND range(1, 3000) AS i WITH collect(i) AS all UNWIND all AS each "
            + "MATCH (n:A) WHERE n.i + 1 = 1 SET n.i = 0 RETURN count(each)";
    Answer answer = new Answer();
    // A copy of the list in each row would take twenty times this.
    cypher.prepare(text).run(Map.of(), new QueryControl(Duration.ofMinutes(1), 28 << 20), answer);
    assertThat(answer.sortedRows()).containsExactly("3000");
  }

  @Test
  void unwindsARangeThatMemoryCouldNotHold() {
    assertThat(Answer.rows(cypher, "UNWIND range(5, 9223372036854775807, 2) AS x RETURN x LIMIT 2"))
        .containsExactly("5", "7");
  }
}
