package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// A batch reads its own changes before the store has made a graph of them, and finds nodes without
/// a plan. Here it must leave the graph that one statement for each row leaves, and that the
/// planned MATCH and CREATE by which MERGE is defined leave.
class MergePropertyTest {
  private static final List<Object> KEYS =
      List.of(1L, 1.0, 2L, 3L, 2.5, "1", "a", true, List.of(1L), List.of(1.0));

  /// What is merged, after a MATCH of its nodes, and what is then done on creating and on matching.
  private record Merge(String match, String pattern, String onCreate, String onMatch) {
    String text() {
      return match
          + " MERGE "
          + pattern
          + " ON CREATE SET "
          + onCreate
          + " ON MATCH SET "
          + onMatch;
    }
  }

  private static final String ENDS = "MATCH (a:A {k: row.a}) MATCH (b:B {k: row.b})";
  private static final List<Merge> MERGES =
      List.of(
          new Merge("", "(x:A {k: row.a})", "x.c = 1", "x.c = x.c + 1"),
          new Merge("", "(x:B {k: row.a})", "x += row", "x.k = row.b"),
          new Merge("", "(x {k: row.a, j: row.b})", "x:B", "x:A, x.j = null"),
          new Merge("", "(x:$(row.label) {k: row.a})", "x = {k: row.b}", "x.c = 0"),
          new Merge(ENDS, "(a)-[x:R]->(b)", "x.c = 1", "x.c = x.c + 1"),
          new Merge(ENDS, "(a)-[x:R {w: row.w}]->(b)", "x.c = 1", "x.w = row.a"),
          new Merge(ENDS, "(b)<-[x:S {k: row.w}]-(a)", "x += row", "x = {k: row.b}"),
          new Merge(
              "", "(:A {k: row.a})-[:R]->(x:C {j: row.w})<-[:S]-(:B)", "x.c = 1", "x.c = x.c + 1"));

  private static final List<String> OTHERS =
      List.of(
          "MATCH (x:A {k: row.a}) DETACH DELETE x",
          "MATCH (:A {k: row.a})-[x:R {w: row.w}]->() DELETE x",
          "MATCH (x {k: row.a}) REMOVE x:B, x.c",
          ENDS + " FOREACH (w IN [row.w, row.a, 7] | CREATE (a)-[:R {w: w}]->(b))",
          "MATCH (a:A {k: row.a})-[x:R]->(b) DELETE x MERGE (a)-[:R {w: row.w}]->(b)");

  @Test
  void aBatchLeavesWhatItsRowsWouldOneByOne() {
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 3); seed++) {
      Random random = new Random(seed);
      try (TestStore batched = new TestStore();
          TestStore single = new TestStore()) {
        Cypher first = new Cypher(batched.database());
        Cypher second = new Cypher(single.database());
        for (int round = 0; round < 16; round++) {
          List<Map<String, Object>> rows = Stream.generate(() -> row(random)).limit(8).toList();
          int choice = round < 2 ? round : random.nextInt(MERGES.size() + OTHERS.size());
          Merge merge = choice < MERGES.size() ? MERGES.get(choice) : null;
          String text =
              merge == null
                  ? "CALL (row) { " + OTHERS.get(choice - MERGES.size()) + " }"
                  : merge.text();
          Answer.of(first, "UNWIND $rows AS row " + text, Map.of("rows", rows));
          try (CypherTransaction transaction = second.begin(false)) {
            for (Map<String, Object> row : rows) {
              if (merge == null) {
                run(second, transaction, text, row, Map.of());
              } else {
                mergeByDefinition(second, transaction, merge, row);
              }
            }
            transaction.commit();
          }
          assertThat(dump(first)).as("seed %d: %s %s", seed, text, rows).isEqualTo(dump(second));
          if (round == 8) {
            batched.database().store().compact();
          }
        }
      }
    }
  }

  private static void mergeByDefinition(
      Cypher cypher, CypherTransaction transaction, Merge merge, Map<String, Object> row) {
    boolean hasEnds = !merge.match().isEmpty();
    String ends = hasEnds ? " RETURN elementId(a), elementId(b)" : " RETURN 0, 1";
    String bind = hasEnds ? "MATCH (a), (b) WHERE elementId(a) = $a AND elementId(b) = $b " : "";
    for (List<Object> pair : run(cypher, transaction, merge.match() + ends, row, Map.of())) {
      Map<String, Object> ids = Map.of("a", pair.get(0), "b", pair.get(1));
      String find = bind + "MATCH " + merge.pattern();
      boolean exists = !run(cypher, transaction, find + " RETURN 1", row, ids).isEmpty();
      // Sorting makes the match a plan's.
      String change =
          exists
              ? find + " WITH * ORDER BY 1 SET " + merge.onMatch()
              : bind + "CREATE " + merge.pattern() + " SET " + merge.onCreate();
      run(cypher, transaction, change, row, ids);
    }
  }

  private static List<List<Object>> run(
      Cypher cypher,
      CypherTransaction transaction,
      String text,
      Map<String, Object> row,
      Map<String, Object> more) {
    Map<String, Object> parameters = new HashMap<>(more);
    parameters.put("row", row);
    Answer answer = new Answer();
    transaction.run(
        cypher.prepare("WITH $row AS row " + text), parameters, new QueryControl(), answer);
    return answer.rows;
  }

  private static Map<String, Object> row(Random random) {
    return Map.of(
        "a", KEYS.get(random.nextInt(KEYS.size())),
        "b", KEYS.get(random.nextInt(4)),
        "w", KEYS.get(random.nextInt(KEYS.size())),
        "label", random.nextBoolean() ? "A" : "B");
  }

  private static List<String> dump(Cypher cypher) {
    return Answer.rows(cypher, "MATCH (n) OPTIONAL MATCH (n)-[r]->(m) RETURN n, r, m");
  }
}
