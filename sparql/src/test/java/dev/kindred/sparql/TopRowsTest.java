package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.exec.UpdateExec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Compares ORDER BY with LIMIT, MIN and MAX, where they start from the best values, with Jena.
class TopRowsTest {
  private static final int SEEDS = Integer.getInteger("kindred.graphs", 4);
  private static final int ROWS = 1500;

  /// Each binds `?s`, `?v` and `?k`.
  private static final List<String> PATTERNS =
      List.of(
          "?s :v ?v ; :k ?k",
          "?s :v ?v ; :k ?k FILTER(?k > 3)",
          "?s :v ?v ; :k ?k ; a :Even",
          "?s :v ?v ; :k ?k ; a :Middling",
          "?s :v ?v ; :k ?k FILTER(STRENDS(STR(?s), '7'))",
          "?s :v ?v ; :next/:k ?k",
          "?s :v ?v OPTIONAL { ?s :k ?k FILTER(?k < 5) }",
          "?s :k ?k OPTIONAL { ?s :v ?v FILTER(?k < 9) }",
          "?s :v ?v ; :k ?k MINUS { ?s a :Even }",
          "?s :v ?v ; :k ?k FILTER NOT EXISTS { ?s :next/:k 2 }",
          "?s :v ?w ; :k ?k BIND(?w AS ?v)",
          "{ SELECT ?s ?v { ?s :v ?w BIND(?w AS ?v) } } ?s :k ?k",
          "{ SELECT ?s { ?s :v ?v } } ?s :k ?k ; :next/:v ?v",
          "?s :v ?v { ?s :k ?k } UNION { ?s :next/:k ?k }",
          "?s :v ?v { ?s :k ?k FILTER(!BOUND(?v)) }",
          "{ SELECT ?v (COUNT(*) AS ?k) { ?x :v ?v } GROUP BY ?v }",
          "?v :next ?s ; :k ?k",
          "GRAPH ?g { ?s :v ?v } ?s :k ?k",
          "GRAPH :g1 { ?s :v ?v } ?s :k ?k");

  private enum Path {
    USUAL,
    STOPPED_EARLY,
    FELL_BACK
  }

  @Test
  void theFirstRowsAreJenas() {
    Map<Path, Integer> paths = new EnumMap<>(Path.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      String data = data(random, seed, 0, ROWS);
      DatasetGraph jena = Oracle.parse(data);
      try (TestStore store = TestStore.of(data)) {
        if (random.nextInt(3) > 0) {
          String update =
              "DELETE { ?s :v ?v } WHERE { ?s :v ?v ; :k 1 } ; INSERT DATA { %s }"
                  .formatted(data(random, seed, ROWS, ROWS + 40).replace(":g", "GRAPH :g"));
          store.update(update);
          UpdateExec.dataset(jena).update(Oracle.PREFIXES + update).execute();
        }
        for (String pattern : PATTERNS) {
          for (int round = 0; round < 2; round++) {
            String query = query(random, pattern);
            assertThat(TestStore.rows(store.prepare(query), true))
                .as("seed %d: %s", seed, query)
                .isEqualTo(Oracle.rows(jena, query, true));
            paths.merge(pathOf(steps(store, query)), 1, Integer::sum);
          }
        }
      }
    }
    System.out.println("Paths taken: " + paths);
    assertThat(paths.get(Path.STOPPED_EARLY)).isGreaterThan(SEEDS * PATTERNS.size() / 2);
    assertThat(paths.get(Path.FELL_BACK)).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * { ?s :n ?v } ORDER BY DESC(?v) LIMIT 10",
        "SELECT * { ?s :n ?v ; :label ?l FILTER(?v < 9000) } ORDER BY DESC(?v) ?l LIMIT 5 OFFSET 5",
        "SELECT * { ?s :label ?l } ORDER BY ?l LIMIT 10",
        "SELECT * { ?s :n ?v } ORDER BY DESC(?s) LIMIT 10",
        "SELECT DISTINCT ?v { ?s :n ?v ; :label [] } ORDER BY ?v LIMIT 3",
        "SELECT (MIN(?v) AS ?least) (MAX(?v) AS ?most) { ?s :n ?v }"
      })
  void fewRowsAreRead(String query) {
    try (TestStore store = TestStore.of(numbered(":s%1$d :n %1$d ; :label 'l%1$d'@en ."))) {
      assertThat(steps(store, query))
          .allSatisfy(step -> assertThat(step.actualRows()).isLessThan(100));
    }
  }

  @Test
  void valuesThatTieAreTakenInAnyFormAndOrderedByTheNextKey() {
    String ties = ":a :n 010000 . :b :n 1e4 . :c :n 10000.0 . :d :n +10000 . :e :n 10000 .";
    try (TestStore store = TestStore.of(numbered(":s%1$d :n %1$d .") + ties)) {
      store.update("INSERT DATA { :aa :n 10000.00 }");
      String query = "SELECT ?s { ?s :n ?v } ORDER BY DESC(?v) ?s LIMIT 3";
      assertThat(TestStore.rows(store.prepare(query), true)).containsExactly(":a", ":aa", ":b");
      assertThat(pathOf(steps(store, query))).isEqualTo(Path.STOPPED_EARLY);
    }
  }

  @Test
  void theSearchIsGivenUpWhereTheBestValuesAreRejected() {
    try (TestStore store = TestStore.of(numbered(":s%1$d :n %1$d ; :m %1$d ."))) {
      String query = "SELECT ?v { ?s :n ?v ; :m ?m FILTER(?m < 2000) } ORDER BY DESC(?v) LIMIT 2";
      assertThat(TestStore.rows(store.prepare(query), true)).containsExactly("1999", "1998");
      List<Explanation.StepReport> steps = steps(store, query);
      assertThat(pathOf(steps)).isEqualTo(Path.FELL_BACK);
      assertThat(steps.getFirst().actualRows()).isLessThan(2000);
    }
  }

  @Test
  void aKeptPlanSeesLaterWrites() {
    try (TestStore store = TestStore.of(numbered(":s%1$d :n %1$d ."))) {
      Sparql cache = store.sparql();
      String query = Oracle.PREFIXES + "SELECT ?v { ?s :n ?v } ORDER BY DESC(?v) LIMIT 2";
      for (int best = 20_000; best < 20_005; best++) {
        store.update("INSERT DATA { :s1 :n %d }".formatted(best));
        assertThat(TestStore.rows(cache.prepare(query), true))
            .containsExactly("" + best, "" + (best == 20_000 ? 9999 : best - 1));
      }
    }
  }

  @Test
  void aSharedPlanStartsFromTheBestValuesWithEachTextsConstants() {
    try (TestStore store = TestStore.of(numbered(":s%1$d :n %1$d ; :m %1$d ."))) {
      Sparql cache = store.sparql();
      int borrowed = 0;
      for (int skipped = 9995; skipped <= 9999; skipped++) {
        String query =
            "SELECT ?v { ?s :n ?v ; :m ?m FILTER(?m != %d) } ORDER BY DESC(?v) LIMIT 1"
                .formatted(skipped);
        QueryRequest request = QueryRequest.of(Oracle.PREFIXES + query);
        SparqlQuery shared = cache.byShape(request);
        if (shared == null) {
          cache.learnShape(request, cache.prepare(request));
          continue;
        }
        borrowed += shared.borrowsPlan() ? 1 : 0;
        assertThat(TestStore.rows(shared, true)).containsExactly(skipped == 9999 ? "9998" : "9999");
        assertThat(shared.explain(new QueryControl(), false).steps())
            .anyMatch(step -> step.operator().equals("top"));
      }
      assertThat(borrowed).isPositive();
    }
  }

  private static String numbered(String line) {
    return IntStream.range(0, 10_000).mapToObj(line::formatted).collect(Collectors.joining("\n"));
  }

  private static List<Explanation.StepReport> steps(TestStore store, String query) {
    return store.prepare(query).explain(new QueryControl(), true).steps();
  }

  /// The step before `top` is the last of the usual plan.
  private static Path pathOf(List<Explanation.StepReport> steps) {
    int top = steps.stream().map(Explanation.StepReport::operator).toList().indexOf("top");
    if (top < 0) {
      return Path.USUAL;
    }
    return steps.get(top - 1).actualRows() == 0 ? Path.STOPPED_EARLY : Path.FELL_BACK;
  }

  private static String query(Random random, String pattern) {
    String key = random.nextBoolean() ? "?v" : "DESC(?v)";
    String slice = " LIMIT " + (1 + random.nextInt(12)) + " OFFSET " + random.nextInt(3) * 4;
    String where = "{ " + pattern + " }";
    return switch (random.nextInt(5)) {
      case 0 -> "SELECT ?v " + where + " ORDER BY " + key + slice;
      case 1 -> "SELECT DISTINCT ?v ?k " + where + " ORDER BY " + key + " ?k" + slice;
      case 2 ->
          pattern.contains("OPTIONAL { ?s :v")
              ? "SELECT ?v " + where + " ORDER BY " + key + slice
              : "SELECT (MIN(?v) AS ?least) (MAX(?v) AS ?most) " + where;
      default -> "SELECT ?s ?v ?k " + where + " ORDER BY " + key + " DESC(?k) ?s" + slice;
    };
  }

  private static String data(Random random, int seed, int from, int to) {
    StringBuilder data = new StringBuilder();
    // Later rows reach further, so that some of the best values are recent terms.
    int spread = (seed % 3 == 0 ? 60 : 2000) + from / 100;
    for (int row = from; row < to; row++) {
      int number = random.nextInt(2 * spread) - spread;
      String subject = ":s" + row;
      String value = "%s :v %s .".formatted(subject, value(seed, number));
      data.append(value)
          .append(" %s :k %d ; :next :s%d .".formatted(subject, row % 10, random.nextInt(to)))
          .append(row % 2 == 0 ? " %s a :Even .".formatted(subject) : "")
          .append(Math.abs(number) < spread / 3 ? " %s a :Middling .".formatted(subject) : "")
          .append(row % 7 == 0 ? " %s :v %s .".formatted(subject, value(seed, number / 2)) : "")
          .append(" :g%d { %s }\n".formatted(row % 3, value));
    }
    return data.toString();
  }

  /// Values of several kinds, among which Jena's order is ours and no two terms tie.
  private static String value(int seed, int number) {
    int sort = Math.floorMod(number, 3);
    return switch (seed % 4) {
      case 0 -> number + List.of("", ".5", ".25e0").get(sort);
      case 1 -> List.of(":s%d", "'%d'", "'é%d'").get(sort).formatted(Math.abs(number));
      case 2 -> "'%s'^^xsd:dateTime".formatted(Instant.EPOCH.plus(Duration.ofHours(7L * number)));
      default -> "'%d'@%s".formatted(number, List.of("en", "de", "en-GB").get(sort));
    };
  }
}
