package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.Statement;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.RandomSparql;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.term.Term;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/// Queries on which other stores fall from milliseconds to minutes. Each is judged by the rows that
/// its steps handle, which unlike its time is the same on every machine.
class PlanQualityTest {
  private static final int PEOPLE = 20_000;
  private static TestStore store;

  @BeforeAll
  static void load() {
    Random random = new Random(1);
    StringBuilder data = new StringBuilder();
    for (int person = 0; person < PEOPLE; person++) {
      String friends = RandomSparql.repeat(8, () -> ":u" + random.nextInt(PEOPLE), ",");
      data.append(
          ":u%d a :Person ; :knows %s ; :next :u%d ; :age %d ; :name 'n%d' .\n"
              .formatted(person, friends, person + 1, person % 1000, person));
      data.append(
          ":g%1$d :about :u%1$d . :g%1$d { :u%1$d :rates %2$d }\n".formatted(person, person % 5));
    }
    store =
        TestStore.of(
            data
                + ":u1 :in :here . :u2 :in :here . :u3 :in :there . :u4 :in :there . :u5 :in :there . :u6 :in :there . :u7 :in :there .");
  }

  @AfterAll
  static void close() {
    store.close();
  }

  @Test
  void theWrittenOrderNeverMatters() {
    assertThat(handled("SELECT * { ?a :knows ?b . ?b :name ?n . ?a :in :here }"))
        .isEqualTo(handled("SELECT * { ?a :in :here . ?a :knows ?b . ?b :name ?n }"))
        .isLessThan(50);
  }

  @Test
  void aChainSelectiveAtBothEndsIsExploredFromBoth() {
    String chain =
        "SELECT * { ?a :in :here ; :knows/:knows/:knows/:knows/:knows/:knows ?z . ?z :in :there }";
    assertThat(explain(chain).steps()).anyMatch(step -> step.operator().equals("hash-join"));
    assertThat(handled(chain)).isLessThan(20_000);
  }

  @Test
  void outerBindingsReachOptionalsUnionsTestsAndGroupedSubqueries() {
    for (String part :
        List.of(
            "OPTIONAL { ?a :knows ?b }",
            "{ ?a :knows ?b } UNION { ?b :knows ?a }",
            "{ SELECT ?a (COUNT(?b) AS ?n) { ?b :knows ?a } GROUP BY ?a }",
            "FILTER EXISTS { ?a :knows ?b . ?b :name ?n }",
            "MINUS { ?a :knows ?b . ?b :age 7 }",
            "OPTIONAL { ?a :next ?b } OPTIONAL { ?b :name ?n }")) {
      assertThat(handled("SELECT * { ?a :in :here " + part + " }")).as(part).isLessThan(200);
    }
  }

  @Test
  void aSelectivePatternAfterOptionalsRunsFirst() {
    assertThat(
            handled(
                "SELECT * { ?a :name ?n OPTIONAL { ?a :age ?g } OPTIONAL { ?a :next ?b } ?a :in :here }"))
        .isLessThan(20);
  }

  @Test
  void aFewSmallGraphsAreReadWithoutTheRest() {
    for (String query :
        List.of(
            "SELECT * { GRAPH :g7 { ?s ?p ?o } }",
            "SELECT * FROM :g7 FROM :g8 { ?s ?p ?o }",
            "SELECT * { VALUES ?g { :g7 :g8 } GRAPH ?g { ?s ?p ?o } }",
            "SELECT * { ?g :about :u7 GRAPH ?g { ?s :rates ?o } }",
            "SELECT * { ?g :about :u7 OPTIONAL { GRAPH ?g { ?s ?p ?o } } }",
            "SELECT * { GRAPH ?g { :u7 :rates ?a . ?s :rates ?o } }")) {
      assertThat(handled(query)).as(query).isBetween(1L, 30L);
    }
  }

  @Test
  void aOneRowValuesIsTheConstant() {
    assertThat(handled("SELECT ?b { VALUES ?a { :u9 } ?a :knows ?b }"))
        .isEqualTo(handled("SELECT ?b { :u9 :knows ?b }"));
  }

  @Test
  void aPathSearchesFromItsBoundEndWithoutRecursion() {
    assertThat(handled("SELECT * { ?a :next+ ?b . ?b :in :here }")).isLessThan(20);
    assertThat(store.rows("SELECT (COUNT(*) AS ?n) { :u0 :next+ ?b }"))
        .containsExactly(Integer.toString(PEOPLE));
  }

  @Test
  void rangesPrefixesAndCountsReadOnlyWhatTheyNeed() {
    assertThat(handled("SELECT * { ?a :age ?g FILTER(?g > 997) }")).isLessThan(50);
    assertThat(handled("SELECT * { ?a :name ?n FILTER(STRSTARTS(?n, 'n1999')) }")).isLessThan(50);
    for (String count :
        List.of("{ ?s ?p ?o } GROUP BY ?p", "{ ?s a ?c } GROUP BY ?c", "{ ?s ?p ?o }")) {
      SparqlQuery query = store.prepare("SELECT (COUNT(*) AS ?n) " + count);
      try (Snapshot snapshot = store.database().store().snapshot()) {
        assertThat(
                store
                    .database()
                    .analyze(snapshot, query.statement(), new QueryControl(), false)
                    .plan()
                    .pipeline()
                    .steps())
            .allMatch(
                step ->
                    step.work().stream().allMatch(work -> work.initiated() + work.explored() < 20));
      }
    }
  }

  @Test
  void aPatternOfAHundredTriplesIsPlannedFromItsSelectiveEnd() {
    String chain =
        IntStream.range(0, 99)
            .mapToObj(n -> "?x" + n + " :next ?x" + (n + 1))
            .collect(Collectors.joining(" . "));
    assertThat(handled("SELECT * { " + chain + " . ?x99 :name 'n500' }")).isEqualTo(100);
  }

  @Test
  void aRegularExpressionThatBacktracksIsStopped() {
    // Only a pattern with a back-reference needs backtracking.
    SparqlQuery query =
        store.prepare("ASK { FILTER(REGEX('" + "a".repeat(200) + "!', '^(.*a){30}\\\\1$')) }");
    assertThatThrownBy(
            () ->
                query.run(
                    ResultFormat.JSON,
                    new QueryControl(Duration.ofMillis(200), 1 << 20),
                    OutputStream.nullOutputStream()))
        .isInstanceOf(QueryStoppedException.class);
  }

  private static Explanation explain(String query) {
    Statement statement =
        new Statement(
            store.prepare(query).statement().query(), SearchOptions.DEFAULTS.withBudgetShare(1000));
    return Explanation.of(store.database(), statement, new QueryControl(), true, Map.of());
  }

  private static long handled(String query) {
    return explain(query).steps().stream().mapToLong(Explanation.StepReport::actualRows).sum();
  }

  @Test
  void aSampleThatMissesTheFewValuesWithEdgesDoesNotOverruleTheirCount() {
    String data =
        IntStream.range(0, 10_000)
            .mapToObj(
                number ->
                    ":a%d a :Rare ; :tag 'x' . :b%d a :Common ; :tag 'n%d' ."
                        .formatted(number, number % 400, number % 400))
            .collect(Collectors.joining("\n"));
    try (TestStore skewed = TestStore.of(data)) {
      assertThat(
              skewed
                  .prepare("SELECT * { ?s a :Rare ; :tag ?t }")
                  .explain(new QueryControl(), false)
                  .steps()
                  .getLast()
                  .estimatedRows())
          .isBetween(9999.0, 10_001.0);
    }
  }

  @Test
  void edgesAddedToAnOldValueDoNotCountAsNewValues() {
    IntFunction<String> member = number -> ":m%d :phone 'none' .".formatted(number);
    try (TestStore changed =
        TestStore.of(
            IntStream.range(0, 3000)
                .mapToObj(
                    number ->
                        member.apply(number) + " :m%d :name 'n%d' .".formatted(number, number))
                .collect(Collectors.joining("\n")))) {
      changed.update(
          IntStream.range(3000, 3500)
              .mapToObj(member)
              .collect(Collectors.joining(" ", "INSERT DATA {", "}")));
      try (Snapshot snapshot = changed.database().snapshot()) {
        long phone = snapshot.graph().dictionary().find(new Term.Iri("urn:x:phone"));
        KindLinks links = snapshot.graph().links(phone);
        assertThat(links.objects().vertices()).containsExactly(1);
        assertThat(links.subjects().vertices()).containsExactly(3000, 500);
      }
    }
  }
}
