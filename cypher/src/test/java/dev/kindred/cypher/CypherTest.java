package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What the TCK does not ask about: RDF, shortest paths, plans, limits and errors.
class CypherTest {
  private static final String RDF =
      """
      :ada a :Person ; :name "Ada"@en ; :age "36"^^xsd:int ; :knows :bo {| :since 2020 |} ; :likes :cy , "tea" .
      :bo a :Person , <http://example.org/Chief> ; :name "Bo" , "Bob" ; :age 41.0 ; :born "1984-05-01"^^xsd:date .
      :ada <http://example.org/a#code> 1 ; <http://example.org/b#code> 2 .
      :g { :ada :knows :hidden }
      """;
  private static final String DIAMOND =
      "CREATE (a {n: 'a'})-[:R]->(b {n: 'b'})-[:R]->(d {n: 'd'}), (a)-[:R]->(c {n: 'c'})-[:R]->(d), (d)-[:R]->(e {n: 'e'}), (b)-[:R]->(c), (d)-[:R]->(e), ({n: 'z'})";

  private TestStore store = new TestStore();
  private Cypher cypher = new Cypher(store.database());

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      MATCH (n) RETURN elementId(n)                                     => 'urn:x:ada'; 'urn:x:bo'; 'urn:x:cy'
      MATCH (:Person {name: 'Ada'})-[r]->(m) RETURN r, labels(m)        => [:knows {since: 2020}] | ['Chief', 'Person']; [:likes] | []
      MATCH (n {age: 36}) RETURN n.likes, n.`http://example.org/b#code` => 'tea' | 2
      MATCH (n) WHERE n.age > 40 RETURN n.name, n.born                  => ['Bo', 'Bob'] | '1984-05-01'
      MATCH (n {born: '1984-05-01', age: 41}) RETURN count(*)           => 1
      MATCH (n {name: 'Bo'}) RETURN count(*)                            => 0
      MATCH (a {age: 36}), (b {age: 41}) WITH a, b, [a, 1] AS l, [a, null] AS m RETURN [a IN l, b IN l, a IN m, b IN m] AS x ORDER BY x => [true, false, true, null]
      MATCH (a {age: 36}) OPTIONAL MATCH (z:None) WITH a, z, collect(a) AS l, collect(z) AS e WITH [z IN l, z IN e, a IN [z], a IN [z, a], NOT a = z, a <> a] AS x RETURN x => [null, false, null, true, null, false]
      MATCH (n {age: 36}) OPTIONAL MATCH p = (n) WHERE n.age > 99 RETURN p IS NULL => true
      UNWIND [35, 36.0, 41, 36, '1984-05-01'] AS x MATCH (n {age: x}) RETURN x, n.age => 36 | 36; 36.0 | 36; 41 | 41.0
      UNWIND [1, '1984-05-02', '1984-05-01', 'x'] AS x MATCH (n {born: x}) RETURN x => '1984-05-01'
      MATCH (n {since: 2020}) RETURN count(*)                           => 0
      MATCH (n) WHERE elementId(n) = 'urn:x:bo' RETURN n.age            => 41.0
      MATCH (n) WHERE elementId(n) = 'urn:x:Person' RETURN count(*)     => 0
      MATCH (n) RETURN sum(n.age), min(n.name), count(n.born), collect(n.likes) => 77.0 | ['Bo', 'Bob'] | 1 | ['tea']
      MATCH (n) WITH n ORDER BY n.age DESC RETURN collect(coalesce(n.age, 0) + 1) => [1, 42.0, 37]
      MATCH (n {age: 36}) WITH n.name AS x RETURN x UNION RETURN 'Ada' AS x => 'Ada'
      MATCH (n) WITH n.age AS age UNWIND [age, 36, 41] AS x RETURN count(DISTINCT x) => 2
      MATCH (a)-[:likes*]->(b) RETURN elementId(b)                      => 'urn:x:cy'
      """)
  void readsLoadedRdf(String query, String rows) {
    open(RDF);
    assertThat(Answer.rows(cypher, query)).containsExactly(rows.split("; ", -1));
  }

  @Test
  void changesLoadedRdfUnderItsOwnNames() {
    open(RDF);
    run("MATCH (b:Chief) SET b.age = 42 CREATE (b)-[:knows]->(:Person {name: 'Di'})");
    assertThat(
            store.rows("SELECT ?age ?name { :bo :age ?age ; :knows [ a :Person ; :name ?name ] }"))
        .containsExactly("42 \"Di\"");
    assertThatThrownBy(() -> run("MATCH (n) RETURN n.code"))
        .hasMessageContaining("'code' may mean <http://example.org/a#code> or");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      MATCH p = shortestPath(({n: 'a'})-[*]->({n: 'e'})) RETURN length(p)                          => 3
      MATCH p = allShortestPaths(({n: 'a'})-[*]->({n: 'd'})) RETURN [x IN nodes(p) | x.n]          => ['a', 'b', 'd']; ['a', 'c', 'd']
      MATCH p = allShortestPaths(({n: 'a'})-[*]->({n: 'e'})) RETURN count(p)                       => 4
      MATCH p = shortestPath((x)-[:R*..2]->({n: 'e'})) RETURN x.n, nodes(p)[0].n, length(p)        => 'b' | 'b' | 2; 'c' | 'c' | 2; 'd' | 'd' | 1
      MATCH (a {n: 'e'}), (b {n: 'a'}) RETURN shortestPath((a)-[*]->(b)), length(shortestPath((a)-[*]-(b))) => null | 3
      MATCH (a {n: 'z'}) MATCH p = shortestPath((a)-[*0..]-(b)) RETURN p                           => <( {n: 'z'})>
      UNWIND [0, 2] AS x WITH x WHERE x <> 0 AND 4 / x = 2 RETURN x                                => 2
      UNWIND [0, 2] AS x MATCH (y) WHERE x <> 0 AND y.n = ['a', 'b'][2 / x] RETURN y.n             => 'b'
      MATCH (x) WHERE x.n = 'a' OR x.n IN ['b', null] OR x.n = 'a' RETURN x.n                      => 'a'; 'b'
      UNWIND [['a', 'a', 1], [], null] AS names MATCH (x) WHERE x.n IN names RETURN x.n            => 'a'
      MATCH ({n: 'b'})-[r]-() RETURN type(r), count(*)                                             => 'R' | 3
      UNWIND [1, 1.0, '1'] AS x RETURN count(DISTINCT x)                                           => 2
      MATCH (x) WHERE x.n >= 'd' AND x.n STARTS WITH 'e' RETURN x {.n, more: COUNT { (x)--() }}    => {more: 2, n: 'e'}
      UNWIND ['a', 'z', 'none'] AS name MATCH (x {n: name}) RETURN x.n                             => 'a'; 'z'
      """)
  void answers(String query, String rows) {
    run(DIAMOND);
    assertThat(Answer.rows(cypher, query)).containsExactly(rows.split("; ", -1));
    store.database().store().compact();
    assertThat(Answer.rows(cypher, query)).containsExactly(rows.split("; ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      MATCH (n RETURN n                                            => line 1, column 10: 'RETURN' is not expected
      CALL db.nothing()                                            => no procedure with the name `db.nothing`
      CREATE USER ada SET PASSWORD 'x'                             => The command CREATE USER (line 1, column 1) is not supported
      RETURN date('May')                                           => cannot be read as a date
      MATCH (n) RETURN size((n)-->())                              => Use COUNT {
      RETURN $x                                                    => The parameter $x is missing
      CREATE (:Lost) WITH 1 AS one RETURN one / 0                  => divides by zero
      CREATE (n:Lost)-[:R]->() DELETE n                            => still has relationships
      CREATE (:Lost {map: {a: 1}})                                 => A property cannot take a map
      RETURN size(range(1, 100000000000))                          => --query-memory
      """)
  void refusesAndChangesNothing(String query, String message) {
    assertThatThrownBy(() -> run(query))
        .isInstanceOf(KindredException.class)
        .hasMessageContaining(message);
    assertThat(Answer.count(cypher, "MATCH (n) RETURN count(*)")).isZero();
  }

  @Test
  void aRunawayTraversalStopsAtItsTimeLimit() {
    run(
        "UNWIND range(1, 12) AS id CREATE (:N) WITH count(*) AS all MATCH (a:N), (b:N) CREATE (a)-[:R]->(b)");
    assertThatThrownBy(
            () ->
                cypher
                    .prepare("MATCH (a)-[*]->(b) RETURN count(*)")
                    .run(Map.of(), new QueryControl(Duration.ofMillis(100), 1 << 24), new Answer()))
        .hasMessageContaining("--timeout");
  }

  @Test
  void changesAreCountedAndSurviveReopening() {
    assertThat(
            Answer.of(
                    cypher,
                    "UNWIND $ids AS id MERGE (n:A {id: id}) ON MATCH SET n.again = true",
                    Map.of("ids", List.of(1, 2, 1)))
                .changes)
        .containsEntry("nodesCreated", 2L)
        .containsEntry("labelsAdded", 2L)
        .containsEntry("propertiesSet", 3L);
    store.reopen(1000);
    assertThat(Answer.rows(new Cypher(store.database()), "MATCH (n) RETURN n"))
        .containsExactly("(:A {again: true, id: 1})", "(:A {id: 2})");
  }

  @Test
  void aPatternWithoutLabelsOrTypesIsPlannedAsItsTwinWithThem() {
    run(
        "UNWIND range(1, 300) AS id CREATE (:Post)-[:BY]->(:Person)-[:LIVES_IN]->(:City)<-[:HEADS]-(:Mayor), (:Robot)-[:MAKES]->(:Part)");
    store.database().store().compact();
    List<String> twin =
        steps("MATCH (a:Post)-[:BY]->(b:Person)-[:LIVES_IN]->(c:City) RETURN a, c", Map.of())
            .stream()
            .map(step -> step.operator() + step.actualRows())
            .toList();
    for (String open : List.of("(a)-[:BY]->(b)-[:LIVES_IN]->(c)", "(a:Post)--(b)-->(c)")) {
      assertThat(
              steps("MATCH " + open + " RETURN a, c", Map.of()).stream()
                  .map(step -> step.operator() + step.actualRows()))
          .as(open)
          .isEqualTo(twin);
    }
  }

  @Test
  void anEqualityOfPropertiesIsALookupAndNotACrossProduct() {
    run(
        "UNWIND range(1, 500) AS id CREATE (:Order {buyer: id % 100}), (:Person {id: toFloat(id)})");
    for (String pattern : List.of("(o:Order), (p:Person)", "(p:Person), (o:Order)")) {
      String query = "MATCH " + pattern + " WHERE o.buyer = p.id RETURN o, p";
      assertThat(Answer.rows(cypher, query)).hasSize(495);
      assertThat(steps(query, Map.of()))
          .allSatisfy(step -> assertThat(step.actualRows()).isLessThanOrEqualTo(2 * 500));
    }
  }

  @Test
  void aLabelInWhereIsPartOfThePattern() {
    run("UNWIND range(1, 200) AS id CREATE (:Post)");
    run("CREATE (:A), (:B), (:A:B)");
    Map.of("n:A", 2, "n:A OR n:B", 3, "n:A AND n:B", 1, "n:A AND NOT n:B", 1)
        .forEach(
            (test, count) -> {
              String query = "MATCH (n) WHERE " + test + " RETURN n";
              assertThat(Answer.rows(cypher, query)).as(query).hasSize(count);
              assertThat(steps(query, Map.of())).as(query).allMatch(step -> step.actualRows() < 10);
            });
  }

  @Test
  void aLookupFindsSeveralValuesThatReadAsAList() {
    run(
        "CREATE (:A {k: [1, 2]}), (:A {k: [3, 3]}), (:B {k: 1}), (:B {k: 1, more: 2}), (:B {k: 3, more: 3.0})");
    store.update(
        "INSERT { ?b <urn:kindred:property:k> ?v } WHERE { ?b <urn:kindred:property:more> ?v }");
    assertThat(Answer.rows(cypher, "MATCH (a:A), (b:B) WHERE b.k = a.k RETURN a.k, b.more"))
        .containsExactly("[1, 2] | 2", "[3, 3] | 3.0");
    assertThat(
            Answer.rows(
                cypher, "UNWIND [[[1, 2], 2, 1]] AS all MATCH (b:B) WHERE b.k IN all RETURN b.k"))
        .containsExactly("1", "[1, 2]");
  }

  @Test
  void aLongPathBetweenTwoSetsIsSearchedFromBothAndMeetsNearerTheLarger() {
    Random random = new Random(1);
    open(
        IntStream.range(0, 20_000)
            .mapToObj(
                node ->
                    ":n"
                        + node
                        + " :id "
                        + node
                        + " ; :pays "
                        + random
                            .ints(8, 0, 20_000)
                            .mapToObj(other -> ":n" + other)
                            .collect(Collectors.joining(" , "))
                        + " .")
            .collect(Collectors.joining("\n")));
    BiFunction<Integer, Integer, Long> hopsFromStart =
        (starts, ends) -> {
          List<Explanation.StepReport> steps =
              steps(
                  "MATCH (a)-[:pays*6]->(b) WHERE a.id IN $from AND b.id IN $to RETURN count(*)",
                  Map.of(
                      "from",
                      IntStream.range(0, starts).boxed().toList(),
                      "to",
                      IntStream.range(1000, 1000 + ends).boxed().toList()));
          assertThat(steps).filteredOn(step -> step.operator().equals("hash-join")).hasSize(1);
          int side =
              steps.stream()
                  .filter(step -> step.pattern().startsWith("?a "))
                  .findFirst()
                  .orElseThrow()
                  .depth();
          return steps.stream()
              .filter(step -> step.depth() == side && step.pattern().contains("pays"))
              .count();
        };
    assertThat(hopsFromStart.apply(2, 200)).isEqualTo(4);
    assertThat(hopsFromStart.apply(200, 2)).isEqualTo(2);
  }

  private List<Explanation.StepReport> steps(String query, Map<String, ?> parameters) {
    return cypher.prepare(query).explain(parameters, new QueryControl(), true).steps();
  }

  private void open(String trig) {
    store.close();
    store = TestStore.of(trig);
    cypher = new Cypher(store.database());
  }

  private void run(String query) {
    Answer.of(cypher, query, Map.of());
  }
}
