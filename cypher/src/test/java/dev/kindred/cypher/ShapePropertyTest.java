package dev.kindred.cypher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Statement;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.sparql.testing.TestStore;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Sends shapes with random values between random writes, and compares each answer with that of a
/// statement that is parsed, translated and planned afresh.
class ShapePropertyTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 3);
  private static final Pattern PARAMETER = Pattern.compile("\\$([a-z])");
  private static final String FRIENDS = "MATCH (p:P {id: $x})-[:K]->(f) RETURN f.name";

  /// `$x` and `$y` are mostly numbers, `$s` a string, `$l` a list, `$n` a count and `$e` an element
  /// id.
  private static final List<String> READS =
      List.of(
          FRIENDS,
          "MATCH (p {id: $x}) RETURN p, $y, p.id + $y, -$y",
          "MATCH (p:P {name: $s})-[r]-(f) RETURN type(r), r.w, f.id, labels(f)",
          "MATCH (p:P) WHERE p.id IN $l RETURN p.name, size($l)",
          "MATCH (p) WHERE p.id = $x OR p.id = $y RETURN count(*) + $y AS n",
          "MATCH (p:P) WHERE p.id > $x AND p.name STARTS WITH $s RETURN p.id",
          "MATCH (a {id: $x})-[:K]->(b)-[:K]->(c) WHERE c.id <> $y RETURN DISTINCT c.name, $y",
          "MATCH (a:P {id: $x})-[:K]-(b)-[:K]-(c) RETURN count(*)",
          "MATCH (a)-[:K]-(b)-[:K]-(c) WHERE c.id < $x RETURN count(*)",
          "MATCH (a:P {id: $x})-[:K|L]->(b), (c:Q {id: $y}) WHERE a <> c RETURN b.id, c.name",
          "MATCH (a {id: $x})-[:K*1..2]->(b) RETURN b.id, count(*) * $y",
          "MATCH p = shortestPath((a {id: $x})-[*..4]-(b {id: $y})) RETURN length(p)",
          "MATCH (a:P {id: $x}) OPTIONAL MATCH (a)-[:K]->(b {name: $s}) RETURN a.name, b.id",
          "OPTIONAL MATCH (a:New {id: $x}) RETURN a.name, $x AS x, count(a)",
          "MATCH (a {id: $x}) WHERE NOT (a)-[:K]->({id: $y}) RETURN COUNT { (a)--(b) WHERE b.id > $y }",
          "MATCH (a {id: $x})--(b) RETURN elementId(b) AS b ORDER BY b DESC SKIP $n LIMIT 2",
          "MATCH (a {id: $x})--(b) WITH b ORDER BY elementId(b) LIMIT $n WHERE b.id <> $y RETURN collect(b.name)",
          "MATCH (a {id: $x})--(b) RETURN b.id % 2 + $y, count(*) ORDER BY b.id % 2 + $y",
          "MATCH (a)-[:K]->(b) WHERE elementId(a) = $e RETURN a.id, b.id",
          "MATCH (a)-[:K*..2]->(b) WHERE elementId(a) = $e AND elementId(b) = $f RETURN count(*)",
          "MATCH (a) WHERE elementId(a) = $e RETURN a",
          "MATCH (a {id: $x}) RETURN a.name AS v UNION MATCH (a {name: $s}) RETURN $y AS v",
          "UNWIND $l AS v MATCH (a:P {id: v}) WITH $s AS s, count(*) AS n RETURN s, n",
          "WITH $x AS x MATCH (a {id: x}) RETURN [v IN $l WHERE v <> a.id | [v, $y]]",
          "MATCH (a {age: $x}) RETURN a.name, 12 / $x",
          "MATCH (a), (b) WHERE a <> b RETURN count(*), $x",
          "RETURN $x, $y /* 1 'a */, $s + \"'\" // 2");

  private static final List<String> WRITES =
      List.of(
          "CREATE (p:P {id: $x, name: $s}) RETURN p.id + 1, $s",
          "CREATE (:New:Q {id: $x, age: $y})",
          "MATCH (a {id: $x}), (b {id: $y}) CREATE (a)-[:K {w: $n}]->(b)",
          "MATCH (a {id: $x}), (b {id: $y}) CREATE (a)-[:L]->(b)",
          "MATCH (a {id: $x}) SET a.id = $y",
          "MATCH (a {id: $x}) SET a:P:Q, a.name = $s",
          "MATCH (a {id: $x}) REMOVE a:P",
          "MATCH ({id: $x})-[r]->() DELETE r",
          "MATCH (a {id: $x}) DETACH DELETE a");

  /// What only RDF can do: a second value, another datatype, a literal for a type, and a name that
  /// comes to mean two things.
  private static final List<String> UPDATES =
      List.of(
          ":n1 <urn:kindred:property:id> 2",
          ":n2 :age 3.0, \"4\"^^xsd:int",
          ":n3 <urn:kindred:type:K> \"text\"",
          ":n4 a :New",
          ":n5 <http://example.org/age> 1");

  private int borrowed;

  @Test
  void aCachedPlanAnswersAsAFreshOneDoes() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      Random random = new Random(seed);
      try (TestStore store = TestStore.of(seed % 3 == 2 ? "" : graph(random))) {
        Cypher cypher = new Cypher(store.database());
        for (int round = 0; round < 7; round++) {
          for (String read : READS) {
            for (int repeat = 0; repeat < 2; repeat++) {
              compare(store, cypher, read, random);
            }
          }
          write(store, cypher, random);
        }
      }
    }
    assertThat(borrowed).as("answers from shared plans").isGreaterThan(GRAPHS * 40);
  }

  @Test
  void newValuesAndTextsShareAPlanThatOutlastsWrites() {
    try (TestStore store = TestStore.of(graph(new Random(0)))) {
      Cypher cypher = new Cypher(store.database());
      Answer.rows(cypher, "MATCH (a {id: 1}) CREATE (a)-[:K]->(:P {id: 50, name: 'first'})");
      for (boolean inline : List.of(false, true)) {
        Set<Statement> statements = new HashSet<>();
        for (long id = 0; id < 10; id++) {
          String text = inline ? FRIENDS.replace("$x", "" + id) : FRIENDS;
          Answer.of(cypher, text, Map.of("x", id));
          if (id > 2) {
            statements.add(sharedStatement(cypher, inline));
          }
          Answer.rows(cypher, "CREATE (:P {id: " + (id + 60) + ", name: 'later'})");
        }
        assertThat(statements).hasSize(1);
      }
    }
  }

  @Test
  void aHubGetsAPlanOfItsOwn() {
    try (TestStore store = TestStore.of(graph(new Random(0)))) {
      Cypher cypher = new Cypher(store.database());
      String text = "UNWIND range(1, $n) AS number RETURN number";
      for (long count = 1; count < 4; count++) {
        Answer.of(cypher, text, Map.of("n", count));
      }
      Map<String, Long> hub = Map.of("n", 200_000L);
      assertThat(cypher.prepare(text).planned(hub).borrowsPlan()).isTrue();
      assertThat(Answer.of(cypher, text, hub).rows).hasSize(200_000);
      assertThat(cypher.prepare(text).planned(hub).borrowsPlan()).isFalse();
      assertThat(cypher.prepare(text).planned(Map.of("n", 5L)).borrowsPlan()).isTrue();
      // Where every value is a hub, runs stop trying the shared plan.
      int tries = 0;
      for (long count = 6; count < 106; count++) {
        CypherQuery.Planned planned = cypher.prepare(text).planned(Map.of("n", count));
        if (planned != null) {
          QueryControl stopped = new QueryControl();
          stopped.cancel();
          assertThatThrownBy(() -> planned.run(stopped, new Answer()))
              .isInstanceOf(QueryStoppedException.class);
          tries++;
        }
      }
      assertThat(tries).isBetween(1, 12);
    }
  }

  @Test
  void namesAndErrorsAreThoseOfTheRealText() {
    List<String> shapes =
        List.of(
            "RETURN #, # + 1, 1e-#, 0x#, .#, - -#, [1, 2, 3][#..], 0#",
            "RETURN #, #.50, 'a\\'#', \"\\u004#\", 1e-#, 0x#, .#, -#.0, 2*#",
            "RETURN - -#",
            "RETURN #, 2",
            "RETURN #, 1 AS `2`",
            "RETURN # UNION RETURN 2",
            "WITH 9 AS `2` UNWIND [1] AS x RETURN # ORDER BY `2`",
            "UNWIND [1, 2] AS x RETURN x + #.0, count(*) ORDER BY x + #.00",
            "RETURN 'long#' + 922337203685477580#, -9223372036854775808",
            "RETURN 'a#'CONTAINS'#', $#",
            "RETURN '#\n#' AS a,, 1",
            "CREATE (n {a: #}) RETURN n.a + #, n.a + 2");
    try (TestStore store = new TestStore()) {
      Cypher cypher = new Cypher(store.database());
      for (String shape : shapes) {
        for (String digits : List.of("3", "4", "5", "2", "0", "9", "17")) {
          String text = shape.replace("#", digits);
          Map<String, Object> parameters = Map.of(digits, digits);
          assertThat(outcome(text, () -> Answer.of(cypher, text, parameters)))
              .as(text)
              .isEqualTo(
                  outcome(text, () -> Answer.of(new Cypher(store.database()), text, parameters)));
        }
      }
    }
  }

  /// A run may have to come first: for a longer search, or since a busy machine passed the cap.
  private static Statement sharedStatement(Cypher cypher, boolean inline) {
    for (long id = 100; id < 1000; id++) {
      String text = inline ? FRIENDS.replace("$x", "" + id) : FRIENDS;
      CypherQuery.Planned planned = cypher.cached(text).planned(Map.of("x", id));
      if (planned != null && planned.borrowsPlan()) {
        return planned.statement();
      }
      Answer.of(cypher, text, Map.of("x", id));
    }
    throw new AssertionError("No plan is shared");
  }

  private void compare(TestStore store, Cypher cypher, String shape, Random random) {
    Map<String, Object> parameters = new HashMap<>();
    String text = fill(shape, parameters, random);
    List<String> expected =
        outcome(text, () -> Answer.of(new Cypher(store.database()), text, parameters));
    assertThat(outcome(text, () -> Answer.of(cypher, text, parameters)))
        .as("%s with %s", text, parameters)
        .isEqualTo(expected);
    // With no cap, so that a busy machine does not hide the shared plan.
    CypherQuery query = cypher.cached(text);
    CypherQuery.Planned planned = query == null ? null : query.planned(parameters);
    if (planned != null && planned.borrowsPlan()) {
      Answer answer = new Answer();
      try {
        planned.run(new QueryControl(), answer);
      } catch (StatementException _) {
        return;
      }
      assertThat(outcome(text, () -> answer))
          .as("%s with %s", text, parameters)
          .isEqualTo(expected);
      borrowed++;
    }
  }

  private static void write(TestStore store, Cypher cypher, Random random) {
    for (int count = random.nextInt(1, 5); count > 0; count--) {
      Map<String, Object> parameters = new HashMap<>();
      String text = fill(pick(WRITES, random), parameters, random);
      outcome(text, () -> Answer.of(cypher, text, parameters));
    }
    switch (random.nextInt(5)) {
      case 0 -> store.database().store().compact();
      case 1, 2 -> store.update("INSERT DATA { " + pick(UPDATES, random) + " }");
      default -> {}
    }
  }

  /// The columns and the rows, or the error.
  private static List<String> outcome(String text, Supplier<Answer> run) {
    try {
      Answer answer = run.get();
      Stream<String> rows = answer.rows.stream().map(row -> TckValues.write(row, false));
      return Stream.concat(
              Stream.of(answer.columns.toString()),
              text.contains("ORDER BY b DESC") ? rows : rows.sorted())
          .toList();
    } catch (StatementException e) {
      // Which row fails first is open.
      return List.of(e.reason() == StatementException.Reason.SYNTAX ? e.getMessage() : "fails");
    }
  }

  /// A shape with random values, which are either all written into it or all its parameters.
  private static String fill(String shape, Map<String, Object> parameters, Random random) {
    PARAMETER
        .matcher(shape)
        .results()
        .map(found -> found.group(1))
        .distinct()
        .forEach(name -> parameters.put(name, value(name, random)));
    if (random.nextBoolean()) {
      parameters.keySet().removeIf(_ -> random.nextInt(50) == 0);
      return shape;
    }
    String text =
        PARAMETER
            .matcher(shape)
            .replaceAll(found -> TckValues.write(parameters.get(found.group(1)), false));
    parameters.clear();
    return text;
  }

  private static Object value(String name, Random random) {
    if (random.nextInt(10) == 0) {
      return pick(
          Arrays.asList(null, true, "a", -1L, -0.0, 2.5, List.of(1L, 2L), Map.of("a", 1L)), random);
    }
    return switch (name) {
      case "s" -> pick(List.of("a", "b", "ab", "c", "absent", ""), random);
      case "l" -> Stream.generate(() -> value("x", random)).limit(random.nextInt(4)).toList();
      case "n" -> (long) random.nextInt(3);
      case "e", "f" -> "urn:x:n" + random.nextInt(10);
      default ->
          random.nextInt(6) == 0
              ? (Object) (double) random.nextInt(10)
              : (Object) (long) random.nextInt(10);
    };
  }

  private static String graph(Random random) {
    StringBuilder text = new StringBuilder();
    for (int node = 0; node < 8; node++) {
      text.append(
          ":n%d a <urn:kindred:label:%s> ; <urn:kindred:property:id> %d ; <urn:kindred:property:name> '%s' ; :age %d .\n"
              .formatted(
                  node,
                  node < 6 ? "P" : "Q",
                  node,
                  pick(List.of("a", "b", "ab"), random),
                  random.nextInt(5)));
      for (int other = 0; other < Math.min(node, 6); other++) {
        if (random.nextInt(3) == 0) {
          text.append(
              ":n%d <urn:kindred:type:%s> :n%d .\n".formatted(other, node < 6 ? "K" : "L", node));
        }
      }
    }
    return text.toString();
  }

  private static <T> T pick(List<T> options, Random random) {
    return options.get(random.nextInt(options.size()));
  }
}
