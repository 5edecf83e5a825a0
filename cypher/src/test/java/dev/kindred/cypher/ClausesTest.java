package dev.kindred.cypher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/// Compares subqueries, FOREACH and the other clauses with the answers that Neo4j gave.
class ClausesTest {
  @Test
  void answersAsNeo4jDoes() throws IOException {
    List<String> lines;
    try (InputStream cases = getClass().getResourceAsStream("/clauses.txt")) {
      lines =
          new String(cases.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isEmpty() && !line.startsWith("#"))
              .toList();
    }
    assertThat(lines).hasSizeGreaterThan(200);
    SoftAssertions all = new SoftAssertions();
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      Answer.of(cypher, lines.getFirst(), Map.of());
      for (int line = 1; line < lines.size(); line += 2) {
        // The second run finds the statement compiled.
        for (int run = 0; run < 2; run++) {
          all.assertThat(answer(cypher, lines.get(line)))
              .as(lines.get(line))
              .isEqualTo(lines.get(line + 1).strip());
        }
      }
    }
    all.assertAll();
  }

  /// Neo4j refuses these, so the answer is that of a SET after each row's MERGE.
  @Test
  void subqueriesAfterOnCreateAndOnMatchSeeTheirOwnRow() {
    try (TestStore store = new TestStore()) {
      assertThat(
              Answer.rows(
                  new Cypher(store.database()),
                  """
                  UNWIND ['a', 'b', 'a'] AS k MERGE (p:P {n: k})
                  ON CREATE SET p.place = COUNT { (:P) }
                  ON MATCH SET p:Again, p.others = COLLECT { MATCH (q:!Again) RETURN q.n }
                  RETURN DISTINCT k, p.place, p.others"""))
          .containsExactly("'a' | 1 | ['b']", "'b' | 2 | null");
    }
  }

  @Test
  void runsAStatementOfHundredsOfClausesTwice() {
    StringBuilder text = new StringBuilder("MERGE (Play:Play {title: 'Lear'})\n");
    for (int number = 0; number < 200; number++) {
      text.append(
          """
          MERGE (P#:Person {name: "O'Neil #"}) ON CREATE SET P#.born = 19#
          MERGE (P#)-[:ACTED_IN {roles: ['Knight #', 'Fool']}]->(Play)
          """
              .replace("#", Integer.toString(number)));
    }
    text.append(
        "WITH P7 AS a MATCH (a)-[:ACTED_IN]->(m)<-[:ACTED_IN]-(b) RETURN a.born, count(b);");
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      assertThat(Answer.rows(cypher, text.toString())).containsExactly("197 | 199");
      assertThat(answer(cypher, text.toString())).isEqualTo("197 | 199");
    }
  }

  @Test
  void aConditionInsideAPathHoldsBeforeAWrite() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      Answer.of(cypher, "CREATE (a {k: 1})-[:R]->({k: 2}), (a)-[:R]->({k: 3})", Map.of());
      assertThat(
              Answer.rows(
                  cypher,
                  "MATCH ((a)-[:R]->(b) WHERE b.k > 2) WHERE a.k = 1 SET b.x = 1 RETURN b.k"))
          .containsExactly("3");
    }
  }

  private static String answer(Cypher cypher, String text) {
    Answer answer = new Answer();
    try (CypherTransaction transaction = cypher.begin(false)) {
      transaction.run(cypher.prepare(text), Map.of(), new QueryControl(), answer);
    } catch (StatementException e) {
      return e.reason().code().replaceAll(".*\\.", "");
    }
    List<String> parts = new ArrayList<>(answer.sortedRows());
    answer.changes.entrySet().stream()
        .filter(count -> count.getValue() > 0)
        .map(Object::toString)
        .sorted()
        .forEach(parts::add);
    return parts.isEmpty() ? "nothing" : String.join("; ", parts);
  }
}
