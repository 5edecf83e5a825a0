package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// Conditions that are answered without trying them on every row, on values with many spellings.
class ConditionShortcutsTest {
  private static final int FILLERS = 700;

  /// The last three numbers are one where rounding to a float directly and through a double differ,
  /// and those two floats.
  private static final List<String> VALUES =
      List.of(
          ("1, 01, 1.0, 1e0, '1'^^xsd:float, '1'^^xsd:byte, '1', 0, -0e0, '-0'^^xsd:float, 0.1, 1e-1,"
                  + " '0.1'^^xsd:float, 16777217, 16777216, '16777216'^^xsd:float, 'NaN'^^xsd:double,"
                  + " 'INF'^^xsd:float, 'INF'^^xsd:double, 'x'^^xsd:integer, 'a', 'A', 'a'@en, 'a'@en-GB,"
                  + " 'b'@de, 'a'^^xsd:token, 'a'^^:own, true, '1'^^xsd:boolean, :a, :ab, :b, _:blank,"
                  + " '2020-01-01T00:30:00+01:00'^^xsd:dateTime, '2019-12-31T23:30:00Z'^^xsd:dateTime,"
                  + " <<( :a :b 1 )>>, <<( :a :b 1.0 )>>, 9007199791611905,"
                  + " '9007199254740992'^^xsd:float, '9007200328482816'^^xsd:float")
              .split(", ", -1));

  private static final String DATA =
      IntStream.range(0, VALUES.size())
              .mapToObj(
                  place ->
                      ":l%1$d :left %2$s . :r%1$d :right %2$s ."
                          .formatted(place, VALUES.get(place)))
              .collect(Collectors.joining("\n"))
          + IntStream.range(0, FILLERS)
              .mapToObj(
                  ":fl%1$d :left %1$d.25 . :fr%1$d :right %1$d.5 . :ft%1$d :third %1$d ."
                      ::formatted)
              .collect(Collectors.joining("\n"));

  private static final TestStore STORE = TestStore.of(DATA);

  @AfterAll
  static void close() {
    STORE.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "?l :left ?x . ?r :right ?y FILTER(?x = ?y)",
        "?l :left ?x . ?r :right ?y FILTER(?y = ?x)",
        "?l :left ?x . ?r :right ?y FILTER(LCASE(STR(?x)) = STR(?y) && ?l != ?r)",
        "?l :left ?x . ?r :right ?y FILTER(?x + 0.25 = ?y)",
        "?l :left ?x OPTIONAL { ?r :right ?y FILTER(?x = ?y) }",
        "?l :left ?x FILTER NOT EXISTS { ?r :right ?y FILTER(?x = ?y) }",
        "?l :left ?x { SELECT DISTINCT ?y { ?r :right ?y } } FILTER(?x = ?y)",
        "?l :left ?x . ?r :right ?y . ?t :third ?z FILTER(?x = ?y && ?y = ?z)"
      })
  void anEqualityIsJoinedByHashingAndKeepsEveryPair(String pattern) {
    String query = "SELECT ?l ?r { " + pattern + " }";
    SparqlQuery paired =
        STORE
            .sparql()
            .prepare(new QueryRequest(Oracle.PREFIXES + query, List.of(), List.of(), true));
    assertThat(STORE.rows(query)).isNotEmpty().isEqualTo(TestStore.rows(paired, false));
    assertThat(mostRows(query)).isLessThan(2 * FILLERS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "isIRI(?x)",
        "isBlank(?x) || isTRIPLE(?x)",
        "!isLiteral(?x) || LANG(?x) = 'de'",
        "langMatches(LANG(?x), 'en')",
        "DATATYPE(?x) IN (xsd:float, :own)",
        "!(DATATYPE(?x) = xsd:decimal)",
      })
  void aTestOfSortDatatypeOrLanguageBecomesRangesOfIds(String condition) {
    String query = "SELECT ?l { ?l :left ?x FILTER(" + condition + ") }";
    assertThat(STORE.rows(query))
        .isNotEmpty()
        .isEqualTo(Oracle.rows(Oracle.parse(DATA), query, false));
    assertThat(steps(query)).noneMatch(step -> step.operator().equals("filter"));
  }

  @Test
  void theStartOfAnIriBecomesARangeOfIds() {
    String query = "SELECT ?s { ?s ?p ?o FILTER STRSTARTS(STR(?s), 'urn:x:ft69') }";
    assertThat(STORE.rows(query)).hasSize(11);
    assertThat(mostRows(query)).isLessThan(VALUES.size());
  }

  @Test
  void termsAddedSinceTheLoadAreTestedToo() {
    try (TestStore changed = TestStore.of(":a :name 'a'@en , 'a'@de .")) {
      changed.update("INSERT DATA { :new :name 'b'@de , 'c'@en , :other , 'd'@en }");
      assertThat(changed.rows("SELECT ?n { ?s :name ?n FILTER(LANG(?n) = 'en') }")).hasSize(3);
      assertThat(changed.rows("SELECT ?n { ?s :name ?n FILTER(STR(?s) = 'urn:x:new') }"))
          .hasSize(4);
    }
  }

  @Test
  void aTestThatReadsTheClockIsNotSettledWhilePlanning() {
    String query =
        "SELECT ?l { ?l :left ?x FILTER(isIRI(?x) || NOW() < '2000-01-01T00:00:00Z'^^xsd:dateTime) }";
    assertThat(steps(query)).anyMatch(step -> step.operator().equals("filter"));
  }

  private static List<Explanation.StepReport> steps(String query) {
    return STORE.prepare(query).explain(new QueryControl(), true).steps();
  }

  private static long mostRows(String query) {
    return steps(query).stream().mapToLong(Explanation.StepReport::actualRows).max().orElseThrow();
  }
}
