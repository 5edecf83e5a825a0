package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// Paths in a graph that has far too many trails to list: a clique of twelve nodes, with a tail `-2
/// → -1 → 0` that leads into it. A search that is not pruned never ends.
class PathsTest {
  private static TestStore store;
  private static Cypher cypher;

  @BeforeAll
  static void create() {
    store = new TestStore();
    cypher = new Cypher(store.database());
    Answer.rows(cypher, "UNWIND range(-2, 11) AS i CREATE (:N {i: i})");
    Answer.rows(
        cypher,
        "MATCH (a), (b) WHERE (a.i >= 0 AND b.i >= 0 AND a <> b) OR b.i = a.i + 1 CREATE (a)-[:R {step: b.i - a.i}]->(b)");
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      MATCH p = ({i: 0})-[*]->() WITH p LIMIT 5 RETURN count(relationships(p)) => 5
      MATCH ({i: 0})-[*]->({i: -1}) RETURN count(*) => 0
      MATCH ({i: 0})-[*1..3]->({i: 1}) RETURN count(*) => 121
      MATCH ({i: 0})-[* {step: 1}]->(b) RETURN count(*) => 11
      MATCH p = ({i: 0})-[*]->() WHERE all(r IN relationships(p) WHERE r.step = 2) RETURN max(length(p)) => 5
      MATCH p = ({i: -2})-[*]->() WHERE none(n IN nodes(p) WHERE n.i > 0) RETURN count(*) => 2
      MATCH p = ({i: 0})-[*]->() WHERE length(p) < 3 RETURN count(*) => 132
      MATCH ({i: -2})-[*]-(b) RETURN count(DISTINCT b) => 13
      MATCH ({i: 0})-[*5..]->(b) RETURN count(DISTINCT b) => 12
      MATCH SHORTEST 3 ({i: -2})--+(b) RETURN count(*) => 37
      MATCH SHORTEST 3 (a)--+({i: -1}) WHERE a.i < 0 RETURN count(*) => 1
      MATCH p = SHORTEST 2 GROUPS ({i: 1})-->+({i: 2}) RETURN count(*), max(length(p)) => 11 | 2
      MATCH p = ANY SHORTEST ({i: -2})-->+({i: 7})-->+({i: 0}) RETURN [n IN nodes(p) | n.i] => [-2, -1, 0, 7, 0]
      MATCH p = ANY SHORTEST ({i: 0})((a)-->(b) WHERE EXISTS { (a)-[{step: 3}]->(b) })+({i: 9}) RETURN [n IN b | n.i] => [3, 6, 9]
      MATCH ({i: -2})(()-->(b) WHERE COUNT { (b)--() } <> 22)+(e) RETURN count(*) => 2
      MATCH p = shortestPath(({i: -2})-[*]->({i: 5})) WHERE all(n IN nodes(p) WHERE (n)-->()) RETURN length(p) => 3
      MATCH p = allShortestPaths(({i: 1})-[*]->({i: 2})) WHERE length(p) > 1 RETURN count(*) => 10
      MATCH (m {i: 4}), p = shortestPath(({i: 1})-[*]->({i: 2})) WHERE m IN nodes(p) RETURN [n IN nodes(p) | n.i] => [1, 4, 2]
      MATCH ({i: 1})((a)-[r]->(b)-[s]->(c) WHERE r.step = 2 AND s.step = r.step + 1){2}(e) RETURN [n IN a + b + c | n.i] => [1, 6, 3, 8, 6, 11]
      MATCH (a {i: 0}), (b) WHERE b.i < 2 OPTIONAL MATCH p = shortestPath((a)-[*]->(b)) RETURN count(CASE WHEN p IS NULL THEN 1 END), sum(length(p)) => 3 | 1
      MATCH p = ({i: -2})-[*..2]->() WITH DISTINCT p RETURN sum(length(p)) => 3
      MATCH p = ({i: -2})-[*..2]->(b) SET b.far = length(p) RETURN sum(b.far + length(p)) => 6
      MATCH p = ({i: -2})-[*..2]->() CALL (p) { RETURN length(p) AS steps } RETURN sum(steps + length(p)) => 6
      """)
  void answers(String query, String row) {
    assertThat(Answer.rows(cypher, query)).containsExactly(row);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      MATCH (a), ANY SHORTEST (a)-->+(b) RETURN b => the only one in its MATCH
      MATCH SHORTEST 0 (a)-->+(b) RETURN b => at least one path
      MATCH (p = (a)-->+(b)) RETURN b => only after a selector
      MATCH (a)((b)-->(c)) RETURN b => need a relationship
      MATCH ((a)-->(b)){0,1} RETURN b => must have a node
      MATCH ((a)-->(b)){2,1} RETURN b => upper bound
      MATCH ((a)-->+(b)){1,2} RETURN b => what a quantifier repeats
      MATCH (a)((a)-->(b))+ RETURN b => already declared
      MATCH p = shortestPath((a)-->+(b)) RETURN p => takes no quantifier
      CREATE (a)-[:R]->{1}(b) => only MATCH takes
      MERGE ((a)-[:R]->(b) WHERE false) => only MATCH takes
      """)
  void refuses(String query, String cause) {
    assertThatThrownBy(() -> Answer.rows(cypher, query))
        .isInstanceOf(StatementException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theWayRoundARingIsFoundAfterManyLengthsWithoutAPath() {
    try (TestStore other = new TestStore()) {
      Cypher ring = new Cypher(other.database());
      Answer.rows(ring, "UNWIND range(0, 299) AS i CREATE (:N {i: i})");
      Answer.rows(ring, "MATCH (a), (b) WHERE b.i = (a.i + 1) % 300 CREATE (a)-[:R]->(b)");
      assertThat(Answer.rows(ring, "MATCH p = SHORTEST 3 ({i: 0})--+({i: 5}) RETURN length(p)"))
          .containsExactly("295", "5");
      assertThat(
              Answer.rows(
                  ring, "MATCH p = ALL SHORTEST (a {i: 0})(()--(:N))+(a) RETURN size(nodes(p))"))
          .containsExactly("301", "301");
      assertThat(Answer.count(ring, "MATCH ({i: 0})-[*2..]->(b) RETURN count(DISTINCT b)"))
          .isEqualTo(299);
    }
  }

  @Test
  void anEndlessSearchMeetsItsLimits() {
    assertThatThrownBy(
            () ->
                run(
                    "MATCH ({i: 0})-[*200..]->() RETURN count(*)",
                    new QueryControl(Duration.ofMillis(200), QueryControl.defaultMemoryLimit())))
        .isInstanceOf(QueryStoppedException.class)
        .hasMessageContaining("--timeout");
    assertThatThrownBy(
            () ->
                run(
                    "MATCH ANY ({i: 0})-->{1,999999999}()-->() RETURN count(*)",
                    new QueryControl(Duration.ofMinutes(1), 1 << 24)))
        .isInstanceOf(QueryStoppedException.class)
        .hasMessageContaining("--query-memory");
  }

  private static void run(String query, QueryControl control) {
    cypher.prepare(query).run(Map.of(), control, new Answer());
  }
}
