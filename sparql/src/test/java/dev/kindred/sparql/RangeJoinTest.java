package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Compares joins by a sort and a range with the plain pairing of each row with each.
class RangeJoinTest {
  private static final int SEEDS = Integer.getInteger("kindred.graphs", 3);
  private static final int ROWS = 45;

  private static final List<String> NUMBERS =
      values(
          "0, -0e0, 1, 01, 1.0, 1e0, '1'^^xsd:float, -1, 2, 0.1, 1e-1, '0.1'^^xsd:float, 0.2, 0.3,"
              + " 0.30000000000000004e0, '0.3'^^xsd:float, 0.1000000001, 1.1, '1.1'^^xsd:float,"
              + " 16777216, 16777217, 16777218, '16777216'^^xsd:float, -16777217, 9007199254740993,"
              + " 9007199254740992e0, 9007199254740992, 100000000000000000000.1,"
              + " 100000000000000000000, 1e-320, '1e-45'^^xsd:float, '0'^^xsd:float,"
              + " 0.00000000000000000000000000000000000000000000000001, '3e38'^^xsd:float, 1e308,"
              + " -1e308, 1000000000000000000000000000000000000000, 'INF'^^xsd:float,"
              + " 'INF'^^xsd:double, '-INF'^^xsd:double, 'NaN'^^xsd:double, 'x'^^xsd:integer");
  private static final List<String> TIMES =
      values(
          "'2020-01-31T00:00:00Z'^^xsd:dateTime, '2020-01-31T01:00:00+01:00'^^xsd:dateTime,"
              + " '2020-01-31T00:00:00'^^xsd:dateTime, '2020-01-31T00:00:00.000000001Z'^^xsd:dateTime,"
              + " '2020-01-30T24:00:00-14:00'^^xsd:dateTime, '2020-02-29T00:00:00Z'^^xsd:dateTime,"
              + " '2020-03-01T00:00:00Z'^^xsd:dateTime, '2020-01-31T01:00:00Z'^^xsd:dateTime,"
              + " '-66000000-01-01T00:00:00Z'^^xsd:dateTime, '2020-01-31'^^xsd:date,"
              + " '2020-02-01'^^xsd:date, '2020-02-01+14:00'^^xsd:date, '2020-02-29'^^xsd:date,"
              + " '23:30:00'^^xsd:time, '00:15:00'^^xsd:time, '00:45:00+01:00'^^xsd:time,"
              + " '2020'^^xsd:gYear, '2021'^^xsd:gYear, 'PT1H'^^xsd:dayTimeDuration,"
              + " 'PT36H'^^xsd:dayTimeDuration, 'P29D'^^xsd:duration, 'P1M'^^xsd:yearMonthDuration");
  private static final List<String> OTHERS =
      values(
          "'', 'a', 'abcdef', 'abcdefg', 'abcdez', 'abcde\\U0001F600', 'abcde\\uFFFD', 'é', 'a'@en,"
              + " 'b'@en, true, false, :a, 'a'^^:own, <<( :a :b 1 )>>, <<( :a :b 2 )>>");
  private static final List<String> NUMBER_OFFSETS =
      values("0, 1, 0.1, 1e-1, '0.1'^^xsd:float, -1, '16777216'^^xsd:float, 'INF'^^xsd:double, ?u");
  private static final List<String> TIME_OFFSETS =
      values(
          "'PT1H'^^xsd:dayTimeDuration, 'PT36H'^^xsd:dayTimeDuration,"
              + " '-P1D'^^xsd:dayTimeDuration, 'P1M'^^xsd:yearMonthDuration, ?u");

  /// In these, `#` is any inequality and `K` any offset.
  private static final List<String> CONDITIONS =
      List.of(
          "?x # ?y",
          "?y # ?x + K",
          "?y + K # ?x",
          "?x - K # ?y - K",
          "?x - ?y # K",
          "K - ?y # ?x",
          "(?y + K) - K # ?x",
          "ABS(?x - ?y) < K",
          "K >= ABS(?y - ?x)",
          "ABS(?x - ?y) <= K && ?u # ?v",
          "?y >= ?x && ?y <= ?x + K",
          "?y <= ?x && ?x <= ?v",
          "?y * 2 # -?x",
          "?y + ?v # ?x && ?l != ?r",
          "STR(?x) # STR(?y)");

  private static final List<String> FORMS =
      List.of(
          "SELECT ?l ?r { LEFT RIGHT FILTER(%s) }",
          "SELECT ?l (COUNT(*) AS ?n) { LEFT RIGHT ?r :copy [] FILTER(%s) } GROUP BY ?l",
          "SELECT ?l ?r { LEFT OPTIONAL { RIGHT FILTER(%s) } }",
          "SELECT ?l { LEFT FILTER EXISTS { RIGHT FILTER(%s) } }",
          "SELECT ?l { LEFT FILTER NOT EXISTS { RIGHT FILTER(%s) } }",
          "SELECT ?l ?r { LEFT { ?r :y ?y OPTIONAL { ?r :v ?v FILTER(?v != 1) } } FILTER(%s) }");

  @Test
  void aRangeLosesNoPairOnBoundaryValues() {
    int joined = 0;
    int queries = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<String> pool =
          switch (seed % 3) {
            case 0 -> NUMBERS;
            case 1 -> TIMES;
            default -> Stream.of(NUMBERS, TIMES, OTHERS, OTHERS).flatMap(List::stream).toList();
          };
      try (TestStore store = TestStore.of(data(random, pool, 0, ROWS))) {
        store.update("INSERT DATA { " + data(random, pool, ROWS, ROWS + 5) + " }");
        store.database().save(favouringRanges());
        for (int round = 0; round < 3 * CONDITIONS.size(); round++, queries++) {
          String query = query(random, round, seed % 3 == 1 ? TIME_OFFSETS : NUMBER_OFFSETS);
          QueryRequest paired =
              new QueryRequest(Oracle.PREFIXES + query, List.of(), List.of(), true);
          assertThat(store.rows(query))
              .as("seed %d: %s", seed, query)
              .isEqualTo(TestStore.rows(store.sparql().prepare(paired), false));
          joined += rangeJoin(store, query, false).isPresent() ? 1 : 0;
        }
      }
    }
    assertThat(joined).isGreaterThan(queries * 3 / 4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?l :x ?x . ?r :y ?y FILTER(ABS(?x - ?y) < 1)",
        "?l :x ?x . ?r :y ?y FILTER(?x < ?y && ?y < ?x + 2)",
        "?l :x ?x . ?r :y ?y FILTER(?x > ?y + 1990)",
        "?l :x ?x OPTIONAL { ?r :y ?y FILTER(ABS(?x - ?y) < 1) }",
        "?l :x ?x FILTER NOT EXISTS { ?r :y ?y FILTER(?y > ?x + 1) }",
        "?l :x ?x FILTER EXISTS { ?r :y ?y FILTER(?y < ?x) }"
      })
  void fewPairsAreTried(String pattern) {
    int rows = 2000;
    String data =
        IntStream.range(0, rows)
            .mapToObj(":l%1$d :x %1$d . :r%1$d :y %1$d.5 ."::formatted)
            .collect(Collectors.joining("\n"));
    try (TestStore store = TestStore.of(data)) {
      assertThat(rangeJoin(store, "SELECT ?l { " + pattern + " }", true).orElseThrow().actualRows())
          .isBetween(1L, 5L * rows);
    }
  }

  @Test
  void aTableLargerThanTheQuerysMemoryIsRefused() {
    String data =
        IntStream.range(0, 2000)
            .mapToObj(":l%1$d :x %1$d . :r%1$d :y %1$d.5 ."::formatted)
            .collect(Collectors.joining("\n"));
    try (TestStore store = TestStore.of(data)) {
      SparqlQuery query = store.prepare("ASK { ?l :x ?x . ?r :y ?y FILTER(?x > ?y + 9000) }");
      TestStore.run(query, ResultFormat.JSON);
      assertThatThrownBy(
              () ->
                  store.database().run(query.statement(), new QueryControl(null, 30_000), _ -> {}))
          .hasMessageContaining("--query-memory");
    }
  }

  private static Optional<Explanation.StepReport> rangeJoin(
      TestStore store, String query, boolean run) {
    return store.prepare(query).explain(new QueryControl(), run).steps().stream()
        .filter(step -> step.operator().equals("range-join"))
        .findFirst();
  }

  /// Prices under which pairing even a few rows is slow.
  private static Coefficients favouringRanges() {
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    for (Operator operator : Operator.values()) {
      Arrays.fill(prices[operator.ordinal()], operator == Operator.SORT ? 0 : 1);
    }
    Stream.of(Operator.SCAN, Operator.EXPAND, Operator.HASH_PROBE)
        .forEach(operator -> prices[operator.ordinal()][CostTerm.MATCHED.ordinal()] = 10_000);
    return new Coefficients(prices, 1, 0);
  }

  private static String query(Random random, int round, List<String> offsets) {
    String condition =
        Pattern.compile("[#K]")
            .matcher(CONDITIONS.get(round % CONDITIONS.size()))
            .replaceAll(
                found ->
                    pick(
                        random,
                        found.group().equals("K") ? offsets : List.of("<", "<=", ">", ">=")));
    return pick(random, FORMS)
        .replace("LEFT", "?l :x ?x ; :u ?u .")
        .replace("RIGHT", "?r :y ?y ; :v ?v .")
        .formatted(condition);
  }

  private static String data(Random random, List<String> pool, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            row ->
                ":l%1$d :x %2$s ; :u %3$s . :r%1$d :y %4$s ; :v %5$s ; :copy 0, %6$d ."
                    .formatted(
                        row,
                        pick(random, pool),
                        pick(random, pool),
                        pick(random, pool),
                        pick(random, pool),
                        row % 2))
        .collect(Collectors.joining("\n"));
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static List<String> values(String list) {
    return List.of(list.split(", ", -1));
  }
}
