package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PrefixesTest {
  private final TestStore store = new TestStore();
  private final Cypher cypher = new Cypher(store.database());

  @BeforeEach
  void fill() {
    run("CREATE (:A {x: 1})-[:R]->(:B), (:A {x: 2})");
  }

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void explainGivesColumnsAndAPlanButNoRows() {
    Answer answer = run("explain MATCH (a:A) OPTIONAL MATCH (a)-[:R]->(b) RETURN a.x, b LIMIT $n");
    assertThat(answer.columns).containsExactly("a.x", "b");
    assertThat(answer.rows).isEmpty();
    assertThat(steps(answer.summary.plan()))
        .anyMatch(step -> step.details().contains("type:R"))
        .allMatch(step -> step.rows() == null);
  }

  @Test
  void explainChecksAWriteAndDoesNotMakeIt() {
    String text = "EXPLAIN MATCH (a:A) CREATE (a)-[r:S]->(c:C {x: a.x}) SET c.y = 1 RETURN *";
    assertThat(cypher.prepare(text).writes()).isFalse();
    Answer answer = run(text);
    assertThat(answer.columns).containsExactly("a", "c", "r");
    assertThat(answer.summary.effect()).isEqualTo(Summary.Effect.READ_WRITE);
    assertThat(run("EXPLAIN CREATE ()").summary.effect()).isEqualTo(Summary.Effect.WRITE);
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(n)")).isEqualTo(3);
    assertThatThrownBy(() -> run("EXPLAIN CREATE (n) SET m.x = 1")).hasMessageContaining("'m'");
  }

  @Test
  void profileGivesRowsAndCountsThemEachTime() {
    for (long least : List.of(0L, 1L, 1L, 0L)) {
      String text = "PROFILE MATCH (a:A) WHERE a.x > " + least + " RETURN a.x";
      Answer answer = run(text);
      assertThat(answer.rows).hasSize((int) (2 - least));
      assertThat(answer.summary.plan().rows()).isEqualTo(2 - least);
      assertThat(steps(answer.summary.plan()))
          .hasSizeGreaterThan(1)
          .allMatch(step -> step.rows() != null);
      assertThat(cypher.prepare(text).planned(Map.of())).isNull();
    }
  }

  @Test
  void profileWritesOnce() {
    Answer answer = run("PROFILE MATCH (a:A) CREATE (c:C {x: a.x}) RETURN c.x");
    assertThat(answer.rows).hasSize(2);
    assertThat(answer.changes).containsEntry("nodesCreated", 2L);
    assertThat(answer.summary.plan().rows()).isEqualTo(2);
    assertThat(Answer.count(cypher, "MATCH (c:C) RETURN count(c)")).isEqualTo(2);
  }

  @Test
  void aTransactionProfilesItsOwnChanges() {
    try (CypherTransaction transaction = cypher.begin(false)) {
      transaction.run(cypher.prepare("CREATE (:A)"), Map.of(), new QueryControl(), new Answer());
      Answer answer = new Answer();
      transaction.run(
          cypher.prepare("PROFILE MATCH (a:A) RETURN a"), Map.of(), new QueryControl(), answer);
      assertThat(answer.rows).hasSize(3);
      assertThat(answer.summary.plan().inputs().getFirst().rows()).isEqualTo(3);
    }
  }

  @Test
  void versionsAndOptionsArePassedOver() {
    for (String prefix :
        List.of(
            "CYPHER", "cypher 5", "CYPHER 25", "/* c */ CYPHER 5 runtime=slotted planner = dp")) {
      for (long value = 4; value < 7; value++) {
        assertThat(Answer.count(cypher, prefix + " RETURN " + value)).isEqualTo(value);
      }
    }
    assertThat(run("CYPHER runtime=slotted EXPLAIN CYPHER 5 RETURN 1").rows).isEmpty();
    assertThatThrownBy(() -> run("CYPHER 4.4 RETURN 1")).hasMessageContaining("4.4");
    assertThatThrownBy(() -> run("EXPLAIN PROFILE RETURN 1")).hasMessageContaining("both");
  }

  @Test
  void errorsKeepTheirPlace() {
    assertThatThrownBy(() -> run("CYPHER 5\nEXPLAIN RETURN 1 2"))
        .hasMessageContaining("line 2, column 18");
    assertThatThrownBy(() -> run("EXPLAIN")).hasMessageContaining("ends too early");
    assertThatThrownBy(() -> run("CYPHER")).hasMessageContaining("ends too early");
  }

  private Answer run(String text) {
    return Answer.of(cypher, text, Map.of());
  }

  private static List<Summary.Step> steps(Summary.Step last) {
    return Stream.concat(
            Stream.of(last), last.inputs().stream().flatMap(input -> steps(input).stream()))
        .toList();
  }
}
