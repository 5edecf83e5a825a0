package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Compares reads and lookups of relationships' properties with the list that they were made from.
class RelationshipPropertiesTest {
  private record Link(int start, String type, int end, Integer weight) {}

  @Test
  void theyAreReadAndFoundInTheDeltaAndOnceCompacted() {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      List<Link> links = new ArrayList<>();
      try (TestStore store = new TestStore()) {
        Cypher cypher = new Cypher(store.database());
        Answer.of(cypher, "UNWIND range(0, 7) AS id CREATE (:N {id: id})", Map.of());
        for (int round = 0; round < 4; round++) {
          for (int added = 0; added < 8; added++) {
            Link link =
                new Link(
                    random.nextInt(8),
                    random.nextBoolean() ? "S" : "T",
                    random.nextInt(8),
                    random.nextInt(4) == 0 ? null : random.nextInt(3));
            links.add(link);
            Answer.of(
                cypher,
                "MATCH (a {id: %d}), (b {id: %d}) CREATE (a)-[:%s {w: %s}]->(b)"
                    .formatted(link.start(), link.end(), link.type(), link.weight()),
                Map.of());
          }
          if (round % 2 == 1) {
            store.database().store().compact();
          }
          check(cypher, links, random.nextInt(3));
        }
      }
    }
  }

  @Test
  void aValueIsLookedUpAndNotScannedFor() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      Answer.of(cypher, "UNWIND range(1, 500) AS n CREATE ()-[:route {dist: n}]->()", Map.of());
      store.database().store().compact();
      assertThat(
              cypher
                  .prepare("MATCH ()-[r:route {dist: 9}]->() RETURN r")
                  .explain(Map.of(), new QueryControl(), true)
                  .steps())
          .isNotEmpty()
          .allMatch(step -> step.actualRows() <= 1);
    }
  }

  @Test
  void eachAlternativeOfAnOrStartsFromItsOwnNode() {
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      Answer.of(cypher, "UNWIND range(1, 500) AS n CREATE ({id: n})-[:R]->({id: -n})", Map.of());
      store.database().store().compact();
      assertThat(
              cypher
                  .prepare("MATCH (a)-[:R*]->(b) WHERE a.id = 7 OR b.id = -9 RETURN a, b")
                  .explain(Map.of(), new QueryControl(), true)
                  .steps())
          .isNotEmpty()
          .allMatch(step -> step.actualRows() <= 2);
    }
  }

  @Test
  void severalReifiersOfLoadedRdfReadAsOneRelationship() {
    try (TestStore store =
        TestStore.of(
            ":a :knows :b {| :since 1 ; :at 5 |} {| :since 2 |} , :c {| :since 1 |} . << :a :knows :d >> :since 1 . :d a :D .")) {
      Cypher cypher = new Cypher(store.database());
      assertThat(
              Answer.rows(
                  cypher, "MATCH ()-[r:knows]->() WITH r.since AS s, r.at AS a RETURN s, a"))
          .containsExactly("1 | null", "[1, 2] | 5");
      for (String map : List.of("{since: 1}", "{since: [1, 2]}", "{at: 5}")) {
        assertThat(Answer.count(cypher, "MATCH ()-[:knows " + map + "]->() RETURN count(*)"))
            .as(map)
            .isEqualTo(1);
      }
    }
  }

  private static void check(Cypher cypher, List<Link> links, int weight) {
    String columns = " WITH a, b, r.w AS w RETURN a.id, b.id, w";
    expect(
        cypher,
        "MATCH (a)-[r:S]->(b)" + columns,
        links.stream().filter(link -> link.type().equals("S")));
    assertThat(Answer.rows(cypher, "MATCH ()-[r]-() RETURN count(DISTINCT r)"))
        .containsExactly("" + links.size());
    assertThat(Answer.count(cypher, "MATCH ()-[r]-() WITH DISTINCT r RETURN sum(r.w)"))
        .isEqualTo(
            links.stream().mapToLong(link -> link.weight() == null ? 0 : link.weight()).sum());
    assertThat(Answer.count(cypher, "MATCH (a), (b) OPTIONAL MATCH (a)-[r]->(b) RETURN count(r)"))
        .isEqualTo(links.size());
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(n)")).isEqualTo(8);
    for (String match : List.of("MATCH", "OPTIONAL MATCH")) {
      expect(
          cypher,
          "WITH 2 AS x "
              + match
              + " (a)-[r]->(b) WHERE a.id = x OR b.id = x OR a.id = 3 WITH * WHERE a IS NOT NULL"
              + columns,
          links.stream().filter(link -> link.start() == 2 || link.end() == 2 || link.start() == 3));
    }
    List<Link> equal =
        links.stream().filter(link -> Objects.equals(link.weight(), weight)).toList();
    expect(cypher, "MATCH (a)-[r {w: " + weight + ".0}]->(b)" + columns, equal.stream());
    expect(
        cypher,
        "MATCH (b)<-[r:T]-(a) WHERE r.w IN [" + weight + ", 7]" + columns,
        equal.stream().filter(link -> link.type().equals("T")));
    expect(
        cypher,
        "UNWIND [7, " + weight + "] AS x MATCH (a)-[r:S|T]-(b) WHERE x = r.w" + columns,
        equal.stream()
            .flatMap(
                link ->
                    Stream.of(
                            link,
                            new Link(
                                /* start= */ link.end(),
                                link.type(),
                                /* end= */ link.start(),
                                weight))
                        .distinct()));
  }

  private static void expect(Cypher cypher, String query, Stream<Link> links) {
    assertThat(Answer.rows(cypher, query))
        .as(query)
        .isEqualTo(
            links
                .map(link -> link.start() + " | " + link.end() + " | " + link.weight())
                .sorted()
                .toList());
  }
}
