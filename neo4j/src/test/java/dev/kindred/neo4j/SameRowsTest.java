package dev.kindred.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.plan.Trust;
import dev.kindred.neo4j.query.Names;
import dev.kindred.neo4j.statistics.Statistics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/// A rewritten query gives the columns and rows of the query as written.
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SameRowsTest {
  private static final int PATTERNS =
      Integer.getInteger("kindred.patterns", Backend.NEO4J == null ? 40 : 100);

  /// The patterns of LDBC's LSQB.
  private static final List<String> LSQB =
      List.of(
          "(f:Forum)-[:HAS_MEMBER]->(:Person)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(:Country), (f)-[:CONTAINER_OF]->(:Post)<-[:REPLY_OF]-(:Comment)-[:HAS_TAG]->(:Tag)-[:HAS_TYPE]->(:TagClass)",
          "(a:Person)<-[:HAS_CREATOR]-(:Comment)-[:REPLY_OF]->(:Post)-[:HAS_CREATOR]->(b:Person)-[:KNOWS]-(a)",
          "(a:Person)-[:KNOWS]-(b:Person)-[:KNOWS]-(c:Person)-[:KNOWS]-(a)"
              + Stream.of("a", "b", "c")
                  .map(
                      " MATCH (%s)-[:IS_LOCATED_IN]->(:City)-[:IS_PART_OF]->(k:Country)"::formatted)
                  .collect(Collectors.joining()),
          "(:Person)-[:LIKES]->(m:Message)-[:HAS_TAG]->(:Tag), (:Comment)-[:REPLY_OF]->(m)-[:HAS_CREATOR]->(:Person)",
          "(s:Tag)<-[:HAS_TAG]-(c:Comment)-[:REPLY_OF]->(:Message)-[:HAS_TAG]->(t:Tag) WHERE s <> t",
          "(:Tag)<-[:HAS_INTEREST]-(c:Person)-[:KNOWS]-(:Person)-[:KNOWS]-(a:Person) WHERE a <> c",
          "(:Person)<-[:HAS_CREATOR]-(m:Message)-[:HAS_TAG]->(:Tag) OPTIONAL MATCH (:Person)-[:LIKES]->(m) OPTIONAL MATCH (:Comment)-[:REPLY_OF]->(m)",
          "(s:Tag)<-[:HAS_TAG]-(c:Comment)-[:REPLY_OF]->(:Message)-[:HAS_TAG]->(t:Tag) WHERE s <> t AND NOT (c)-[:HAS_TAG]->(t)",
          "(:Tag)<-[:HAS_INTEREST]-(c:Person)-[:KNOWS]-(:Person)-[:KNOWS]-(a:Person) WHERE a <> c AND NOT (a)-[:KNOWS]-(c)");

  private Backend backend;

  @BeforeAll
  void start(@TempDir Path folder) {
    backend = new Backend(folder);
  }

  @AfterAll
  void stop() {
    backend.close();
  }

  @Test
  void randomPatternsUnderFreshAndStaleStatistics() {
    RandomQueries random = new RandomQueries(Long.getLong("kindred.seed", 1));
    backend.fill(random.graph());
    Statistics statistics = backend.analyze();
    Map<String, String> mayBeStale = new LinkedHashMap<>();
    StringBuilder all = new StringBuilder();
    for (int done = 0, tried = 0; done < PATTERNS; tried++) {
      assertThat(tried).as("queries that were tried").isLessThan(2 * PATTERNS);
      String query = random.query();
      Trust trust =
          List.of(Trust.CONFIRMED, Trust.CONFIRMED, Trust.UNCHANGED, Trust.NONE).get(done % 4);
      Rewriter.Rewritten rewritten =
          new Rewriter(done % 5 == 0 ? statistics : random.inflated(statistics), trust)
              .rewrite(query);
      if (rewritten.changed()) {
        assertSame(query, rewritten.text());
        all.append(rewritten.text());
        done++;
        if (trust != Trust.UNCHANGED) {
          mayBeStale.put(query, rewritten.text());
        }
      }
    }
    assertThat(all)
        .contains("UNION ALL", " IN _l", "WITH *, COUNT {", "WHEN 0 THEN 1", ") AS _w1", " <> _r");
    backend.run(
        "MATCH (a:A {x: 1}), (c:C) CREATE (c)-[:R]->(a), (a)-[:S]->(c), (a)-[:NEW]->(:B {x: 1})");
    backend.run("MATCH (n:A:C) REMOVE n:A");
    mayBeStale.forEach(this::assertSame);
  }

  @Test
  void lsqb() {
    backend.fill(social());
    Rewriter rewriter =
        new Rewriter(new RandomQueries(1).inflated(backend.analyze()), Trust.CONFIRMED);
    for (String pattern : LSQB) {
      String query = "MATCH " + pattern + " RETURN count(*)";
      assertThat(assertRewrittenAlike(rewriter, query)).as(query).doesNotContain("[0]");
    }
  }

  private static String social() {
    SplittableRandom random = new SplittableRandom(1);
    Map<String, Integer> sizes =
        new TreeMap<>(
            Map.of(
                "Person",
                10,
                "City",
                3,
                "Country",
                2,
                "Forum",
                3,
                "Post",
                12,
                "Comment",
                20,
                "Tag",
                5,
                "TagClass",
                2));
    List<String> parts = new ArrayList<>();
    sizes.forEach(
        (label, size) ->
            IntStream.range(0, size)
                .forEach(
                    node ->
                        parts.add(
                            "(%s%d:%1$s%s)"
                                .formatted(
                                    label,
                                    node,
                                    label.matches("Post|Comment") ? ":Message" : ""))));
    String links =
        "Person KNOWS Person, Person KNOWS Person, Person KNOWS Person, Person IS_LOCATED_IN City, City IS_PART_OF Country,"
            + " Forum HAS_MEMBER Person, Forum CONTAINER_OF Post, Forum CONTAINER_OF Post, Comment REPLY_OF Post, Comment REPLY_OF Comment,"
            + " Comment HAS_TAG Tag, Comment HAS_TAG Tag, Post HAS_TAG Tag, Forum HAS_TAG Tag, Tag HAS_TYPE TagClass, Post HAS_CREATOR Person,"
            + " Comment HAS_CREATOR Person, Person LIKES Post, Person LIKES Comment, Person HAS_INTEREST Tag";
    for (String link : links.split(", ", -1)) {
      String[] words = link.split(" ", -1);
      for (int node = 0; node < sizes.get(words[0]); node++) {
        parts.add(
            "(%s%d)-[:%s]->(%s%d)"
                .formatted(
                    words[0], node, words[1], words[2], random.nextInt(sizes.get(words[2]))));
      }
    }
    return "CREATE " + String.join(", ", parts);
  }

  @Test
  void namesAndStringsStayText() {
    String hostile = "`a``) DETACH DELETE n //`";
    backend.fill(
        "CREATE (a:%s {`k k`: '😀\\' // \n'})-[:`T]->(`]->(b:`MATCH` {x: 0})-[:`T]->(`]->(:`MATCH` {x: 2})"
            .formatted(hostile));
    Statistics statistics = new RandomQueries(1).inflated(backend.analyze());
    for (Trust trust : Trust.values()) {
      for (String query :
          List.of(
              "MATCH (`😀`:%s {`k k`: '😀\\' // \n'})-[`r``s`:`T]->(`]->(_n1:`MATCH`) // why\n-->(`end`:!A&(%%|B)) RETURN *"
                  .formatted(hostile),
              "CYPHER 5 MATCH (_w)-[:`T]->(`]->(:`MATCH`)--(`a``b`) RETURN count(`a``b`), count(*) /* ` */ + 1, '\\u00e9'",
              "MATCH (a)-->(b)-->(c) WHERE c.x = 2 RETURN c.x AS x UNION ALL MATCH (a) RETURN a.x AS x")) {
        assertThat(assertRewrittenAlike(new Rewriter(statistics, trust), query))
            .hasSizeGreaterThan(1);
      }
    }
  }

  @Test
  void aLabelThatLooksLikeAnEscapeIsOnlyAName() {
    String label = "a\\u0060) DETACH DELETE n //";
    assertThat(Names.quote(label)).isEqualTo("`a\\u005Cu0060) DETACH DELETE n //`");
    Assumptions.assumeTrue(Backend.NEO4J != null, "Only Neo4j decodes escapes in names");
    backend.fill("CREATE (:%s)-[:R]->(b)-[:S]->(), (b)-[:S]->()".formatted(Names.quote(label)));
    Statistics statistics = backend.analyze();
    assertThat(statistics.implications())
        .containsExactly(new Statistics.Implication("R", true, label));
    assertRewrittenAlike(
        new Rewriter(statistics, Trust.UNCHANGED), "MATCH (a)-[:R]->()-[:S]->() RETURN count(*)");
  }

  @Test
  void onlyTheFlagLetsStatisticsProveAnything() {
    backend.fill("CREATE (:A)-[:R]->(b:B)-[:S]->(:C), (b)-[:S]->(:C)");
    Statistics statistics = backend.analyze();
    String labelled = "MATCH (a:A)-[:R]->(b:B)-[:S]->(c:C) RETURN count(*)";
    String empty = "MATCH (a:B)-[r:R]->(b)-[:S]->(c) RETURN count(*), count(r.x)";
    Rewriter trusting = new Rewriter(statistics, Trust.UNCHANGED);
    assertThat(trusting.rewrite(labelled).text()).doesNotContainPattern("(?s):[ABC].*:[ABC]");
    assertThat(assertRewrittenAlike(trusting, empty)).endsWith("[0, 0]");
    backend.run("MATCH (b:B) CREATE (:B)-[:R]->(b)-[:S]->(:D)");
    Rewriter careful = new Rewriter(statistics, Trust.CONFIRMED);
    assertThat(assertRewrittenAlike(careful, labelled)).endsWith("[2]");
    assertThat(backend.run(careful.rewrite(empty).text())).endsWith("[3, 0]");
  }

  @Test
  void aDivisionSeesOnlyWholeMatches() {
    backend.fill(
        "CREATE (:A {x: 0})-[:R]->(), (:A {x: 2})-[:R]->()-[:S]->(), (:B)-[:S]->(), (:B)-[:S]->()");
    String query = "MATCH (a:A)-[:R]->()-[:S]->() WHERE 4 / a.x = 2 RETURN a.x";
    String text = new Rewriter(backend.analyze(), Trust.NONE).rewrite(query).text();
    assertThat(text).containsPattern("SKIP 0 WHERE 4 / a.x = 2\\s+RETURN a.x$");
    if (Backend.NEO4J != null) {
      assertThat(backend.run(text)).endsWith("[2]");
    }
  }

  @Test
  void sortedRowsKeepTheirOrder() {
    RandomQueries random = new RandomQueries(2);
    backend.fill(random.graph());
    String query =
        "MATCH (a:A)-[:S]-(b:A)-[:R]->(c:B) RETURN a.x, c.x, count(*) ORDER BY count(*) DESC, a.x, c.x LIMIT 5";
    String text =
        new Rewriter(random.inflated(backend.analyze()), Trust.CONFIRMED).rewrite(query).text();
    assertThat(text).contains("UNION ALL");
    assertThat(backend.inOrder(text)).isEqualTo(backend.inOrder(query));
  }

  private List<String> assertRewrittenAlike(Rewriter rewriter, String query) {
    Rewriter.Rewritten rewritten = rewriter.rewrite(query);
    assertThat(rewritten.changed()).as("%s: %s", query, rewritten.notices()).isTrue();
    return assertSame(query, rewritten.text());
  }

  private List<String> assertSame(String query, String rewritten) {
    List<String> rows = backend.run(query);
    try {
      assertThat(backend.run(rewritten)).as("%s%nas%n%s", query, rewritten).isEqualTo(rows);
    } catch (Connection.RefusedException e) {
      throw new AssertionError(query + "\nas\n" + rewritten, e);
    }
    return rows;
  }
}
