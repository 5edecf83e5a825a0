package dev.kindred.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.neo4j.plan.Trust;
import dev.kindred.neo4j.query.Statement;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.neo4j.statistics.Statistics.Index;
import dev.kindred.neo4j.statistics.Statistics.LabelSet;
import dev.kindred.neo4j.statistics.Statistics.Link;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// What is left alone, and the plans that plain statistics call for.
class RewriterTest {
  private static final String PATH = "MATCH (a:Person)-[k:KNOWS]->(b:Person)-[:IN]->(c:City) ";

  private final Rewriter rewriter =
      new Rewriter(
          new Statistics(
              true,
              List.of(
                  new LabelSet(
                      List.of("Person"), 100_000, Map.of("name", 100_000L), List.of(), List.of()),
                  new LabelSet(List.of("City"), 100, Map.of("name", 100L), List.of(), List.of())),
              List.of(new Link(0, "KNOWS", 0, 2_000_000), new Link(0, "IN", 1, 100_000)),
              List.of(),
              List.of(new Statistics.Implication("KNOWS", false, "Person")),
              List.of(new Index(true, "Person", "name"), new Index(false, "KNOWS", "since"))),
          Trust.NONE);

  @Test
  void startsFromTheMostSelectiveNodeAndKeepsItsLabels() {
    assertThat(rewriter.rewrite(PATH + "WHERE c.name = 'x' RETURN a").text())
        .startsWith("MATCH (c:City) WHERE c.name = 'x'\n");
    assertThat(rewriter.rewrite(PATH + "WHERE c.name = 'x' AND a.name = $n RETURN b").text())
        .startsWith("MATCH (a:Person) WHERE a.name = $n\n")
        .contains("(b:Person)", "(c:City)", "SKIP 0 WHERE c.name = 'x'");
  }

  @Test
  void aCountCarriesWeightsAndAListDoesNot() {
    String path = "MATCH (a:Person)-[:KNOWS]->(b) MATCH (b)-[:KNOWS]->(c) MATCH (c)-[:KNOWS]->(d) ";
    assertThat(rewriter.rewrite(path + "RETURN count(*)").text())
        .contains("COUNT {")
        .endsWith("RETURN sum(_w) AS `count(*)`");
    assertThat(rewriter.rewrite(path + "RETURN avg(a.age)").text()).doesNotContain("COUNT {", "_w");
  }

  @Test
  void theRestIsSentAsItIsWithTheReason() {
    List<String> cases =
        List.of(
            PATH + "SET a.x = 1",
            "it writes",
            PATH + "CALL db.labels() YIELD label RETURN label",
            "procedure",
            PATH + "RETURN a LIMIT 3",
            "without ORDER BY",
            PATH + "RETURN collect(a)",
            "collects",
            PATH + "WHERE rand() < 0.5 RETURN a",
            "random",
            PATH + "WHERE k.since = 1 RETURN a",
            "index of relationships",
            PATH + "RETURN a.name AS n ORDER BY n LIMIT 3",
            "first rows in order",
            PATH + ", (d) RETURN a",
            "not connected",
            PATH + "MATCH (c)-[k]-() RETURN a",
            "relationship twice",
            PATH + "WHERE EXISTS { (a)--(d) } MATCH (c)--(d) RETURN a",
            "before the MATCH",
            PATH + "MATCH (c)-[*]-(d) RETURN a",
            "variable length",
            PATH + "MATCH (c)-[:KNOWS]-(d) RETURN a",
            "no match",
            PATH + "USING JOIN ON b RETURN a",
            "hint",
            PATH + "RETURN a AS `x\\u0060, b AS \\u0060y`",
            "escape",
            PATH + "RETURN 'x\\u0027, b, \\u0027y'",
            "escape",
            PATH + "RETURN a // \\u000A, b",
            "escape",
            PATH + "RETURN",
            "line 1, column 62",
            "UNWIND [1] AS i " + PATH + "RETURN a",
            "does not start with MATCH",
            "MATCH (a)-->(b) RETURN a",
            "no two relationships",
            "SHOW INDEXES",
            "command");
    for (int place = 0; place < cases.size(); place += 2) {
      Rewriter.Rewritten result = rewriter.rewrite(cases.get(place));
      assertThat(result.text()).isEqualTo(cases.get(place));
      assertThat(result.notices().toString()).contains(cases.get(place + 1));
    }
  }

  @Test
  void onlySemicolonsBetweenStatementsSplitAScript() {
    assertThat(Statement.split("RETURN ';' AS `;`; // ;\nRETURN 2;\n// end"))
        .containsExactly("RETURN ';' AS `;`", "// ;\nRETURN 2");
  }

  @Test
  void digestsTellRowsApartButNotTheirOrder() {
    assertThat(digest(1L, "a", 0.1 + 0.2).agreesWith(digest(0.3, 1L, "a"))).isTrue();
    assertThat(digest(1L, 1L, 2L).agreesWith(digest(1L, 2L, 2L))).isFalse();
    assertThat(digest(1L).agreesWith(digest(1.0))).isFalse();
    assertThat(digest(List.of("a,b")).agreesWith(digest(List.of("a", "b")))).isFalse();
  }

  private static Digest digest(Object... rows) {
    Digest digest = new Digest();
    Stream.of(rows).map(row -> List.of(row)).forEach(digest);
    return digest;
  }
}
