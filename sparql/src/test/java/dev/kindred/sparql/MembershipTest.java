package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Compares IN, and lookups of a text, with the comparisons that define them, made row by row.
class MembershipTest {
  private static final int ROUNDS = 10 * Integer.getInteger("kindred.graphs", 3);

  private static final List<String> VALUES =
      List.of(
          ("1, 01, 1.0, 1e0, '1'^^xsd:float, '1'^^xsd:byte, '1', 0, -0e0, '-0'^^xsd:float, 0.1, 1e-1,"
                  + " '0.1'^^xsd:float, 16777217, 16777216, '16777216'^^xsd:float, 'NaN'^^xsd:double,"
                  + " 'INF'^^xsd:float, 'INF'^^xsd:double, 9007199254740993, 9007199254740992e0,"
                  + " 'x'^^xsd:integer, 'a', 'A', '', 'a'@en, 'a'@en-GB, 'a'@ar--rtl, '1'@de,"
                  + " 'a'^^xsd:token, 'a'^^:own, 'b'^^:own, true, '1'^^xsd:boolean, false, :a, :b,"
                  + " 'urn:x:a', '2020-01-01T00:30:00+01:00'^^xsd:dateTime,"
                  + " '2019-12-31T23:30:00Z'^^xsd:dateTime, '2019-12-31T23:30:00'^^xsd:dateTime,"
                  + " '2020-01-01'^^xsd:date, '2020-01-01Z'^^xsd:date, '2020-01-01',"
                  + " '2020-01-01T00:00:00Z'^^xsd:dateTime, 'P1D'^^xsd:duration,"
                  + " 'PT24H'^^xsd:dayTimeDuration, <<( :a :b 1 )>>, <<( :a :b 1.0 )>>,"
                  + " <<( :a :b 'a'^^:own )>>, <<( :b :b 1 )>>")
              .split(", ", -1));

  private static final List<String> TESTED = List.of("?x", "?x", "STR(?x)", "(?x + 0)");

  /// How many terms are added after the load: none, few enough to be tried, and too many.
  @ParameterizedTest
  @ValueSource(ints = {0, 5, 600})
  void aListAnswersAsItsComparisonsDo(int added) {
    Random random = new Random(added);
    List<String> triples = new ArrayList<>(List.of(":blank :v [] ."));
    VALUES.forEach(value -> triples.add(":s" + triples.size() + " :v " + value + " ."));
    Collections.shuffle(triples, random);
    int loaded = added == 0 ? triples.size() : triples.size() / 2;
    try (TestStore store = TestStore.of(String.join("\n", triples.subList(0, loaded)))) {
      store.update(
          "INSERT DATA { "
              + String.join("\n", triples.subList(loaded, triples.size()))
              + join(added, " :filler%1$d :other 'filler %1$d' ."::formatted, "")
              + " }");
      for (int round = 0; round < ROUNDS; round++) {
        String value = TESTED.get(round % TESTED.size());
        List<String> items =
            random
                .ints(1 + random.nextInt(round % 3 == 0 ? 12 : 4), 0, VALUES.size())
                .mapToObj(VALUES::get)
                .toList();
        // COALESCE keeps the comparisons from being gathered or looked up.
        String plain =
            join(items.size(), at -> "COALESCE(" + value + " = " + items.get(at) + ")", " || ");
        String list = "(" + String.join(", ", items) + ")";
        compare(store, value + " IN " + list, plain);
        compare(store, value + " NOT IN " + list, "!(" + plain + ")");
        compare(store, join(items.size(), at -> items.get(at) + " = " + value, " || "), plain);
        compare(
            store,
            join(items.size(), at -> value + " != " + items.get(at), " && "),
            "!(" + plain + ")");
      }
    }
  }

  private static void compare(TestStore store, String condition, String plain) {
    for (String form :
        List.of("SELECT ?s { ?s :v ?x FILTER(%s) }", "SELECT ?s (%s AS ?t) { ?s :v ?x }")) {
      assertThat(store.rows(form.formatted(condition)))
          .as(form, condition)
          .isEqualTo(store.rows(form.formatted(plain)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          ?unbound NOT IN (); true
          ?unbound IN (); false
          ?unbound IN (1, 2); 'error'
          0 + 0 IN (-0.0e0); true
          0 + 0 IN (5, -0.0e0); true
          2 IN (1/0, 3, 2); true
          2 IN (1/0, 3, 4); 'error'
          2 NOT IN (3, 'a'^^:own); 'error'
          2 NOT IN (2.0, 'a'^^:own); false
          2 IN (<http://example/iri>, 'str', 2.0); true
          RAND() IN (2, 3, ?unbound); 'error'
          """)
  void errorsCountOnlyWithoutAHit(String test, String expected) {
    try (TestStore store = new TestStore()) {
      assertThat(store.rows("SELECT (COALESCE(" + test + ", 'error') AS ?t) {}"))
          .isEqualTo(store.rows("SELECT (" + expected + " AS ?t) {}"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          ?x IN (:o7, 't7', 't8'@en); 3
          ?x IN (7, 8.0, 9e0, 't7'); 4
          STR(?x) = 't7'; 3
          'urn:x:o7' = STR(?x); 1
          STR(?x) IN ('t7', '7', 7, 'absent'); 4
          """)
  void listedTermsAreLookedUp(String condition, int rows) {
    try (TestStore store =
        TestStore.of(
            join(
                300,
                ":s%1$d :v :o%1$d , %1$d , 't%1$d' , 't%1$d'@en , 't%1$d'@de ."::formatted,
                "\n"))) {
      String query = "SELECT ?s ?x { ?s :v ?x FILTER(" + condition + ") }";
      assertThat(store.rows(query)).hasSize(rows);
      assertThat(store.prepare(query).explain(new QueryControl(), true).steps())
          .noneMatch(step -> step.operator().equals("filter"))
          .allMatch(step -> step.actualRows() <= rows);
    }
  }

  private static String join(int count, IntFunction<String> part, String separator) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }
}
