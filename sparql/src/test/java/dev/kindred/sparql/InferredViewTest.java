package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Inference on data large enough for kinds, ranks and runs of ids to stand in for lists, against
/// sets that are worked out here.
class InferredViewTest {
  private static final String PREFIXES =
      "PREFIX : <urn:x:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
          + "PREFIX owl: <http://www.w3.org/2002/07/owl#> ";
  private static final String SCHOOL =
      """
      :Pupil rdfs:subClassOf :Person . :Seminar rdfs:subClassOf :Course .
      :takes rdfs:domain :Busy . :audits rdfs:subPropertyOf :takes . :takes owl:inverseOf :takenBy .
      :Student owl:intersectionOf (:Person [ owl:onProperty :takes ; owl:someValuesFrom :Course ]) .
      """;
  private static final int PEOPLE = 6000;
  private static final int COURSES = 900;

  @Test
  void largeClassesFollowWrites() {
    for (int seed = 0; seed < Integer.getInteger("kindred.graphs", 3); seed++) {
      Random random = new Random(seed);
      Set<List<String>> triples = new LinkedHashSet<>();
      for (int course = 0; course < COURSES; course++) {
        triples.add(
            List.of(
                ":c" + course,
                "a",
                course % 300 == 0 ? ":Club" : course % 3 == 0 ? ":Seminar" : ":Course"));
      }
      for (int person = 0; person < PEOPLE; person++) {
        triples.add(List.of(":p" + person, "a", person % 10 == 0 ? ":Person" : ":Pupil"));
        if (random.nextInt(500) > 0) {
          triples.add(
              List.of(
                  ":p" + person,
                  person % 7 == 0 && seed % 2 == 0 ? ":audits" : ":takes",
                  ":c" + random.nextInt(COURSES)));
        }
      }
      try (TestStore store =
          TestStore.of(PREFIXES + SCHOOL + text(triples), seed % 3 == 2 ? 2 : 1000)) {
        store.reopen(100_000);
        Sparql sparql = inferring(store);
        for (int round = 0; round < 5; round++) {
          compare(sparql, triples);
          List<List<String>> all = List.copyOf(triples);
          Set<List<String>> gone = new HashSet<>();
          Set<List<String>> added = new HashSet<>();
          for (int change = 0; change < 1 << (2 * round); change++) {
            gone.add(all.get(random.nextInt(all.size())));
            String person = ":p" + random.nextInt(PEOPLE + 2000);
            added.add(List.of(person, "a", ":Pupil"));
            added.add(
                List.of(
                    person,
                    change % 3 == 0 ? ":audits" : ":takes",
                    ":c" + random.nextInt(COURSES + 300)));
          }
          store.update(
              PREFIXES
                  + "DELETE DATA { "
                  + text(gone)
                  + " } ; INSERT DATA { "
                  + text(added)
                  + " }");
          triples.removeAll(gone);
          triples.addAll(added);
        }
        compare(sparql, triples);
      }
    }
  }

  private static void compare(Sparql sparql, Set<List<String>> triples) {
    Set<String> people = new HashSet<>();
    Set<String> courses = new HashSet<>();
    Set<List<String>> taken = new HashSet<>();
    for (List<String> triple : triples) {
      switch (triple.getLast()) {
        case ":Pupil", ":Person" -> people.add(triple.getFirst());
        case ":Course", ":Seminar" -> courses.add(triple.getFirst());
        case ":Club" -> {}
        default -> taken.add(List.of(triple.getFirst(), triple.getLast()));
      }
    }
    Set<String> busy = new HashSet<>();
    Set<String> students = new HashSet<>();
    for (List<String> pair : taken) {
      busy.add(pair.getFirst());
      if (people.contains(pair.getFirst()) && courses.contains(pair.getLast())) {
        students.add(pair.getFirst());
      }
    }
    assertThat(names(sparql, "?x a :Student")).isEqualTo(students.stream().sorted().toList());
    assertThat(names(sparql, "?x a :Person")).isEqualTo(people.stream().sorted().toList());
    assertThat(names(sparql, "?x a :Busy")).isEqualTo(busy.stream().sorted().toList());
    assertThat(names(sparql, "?x :takenBy []"))
        .isEqualTo(taken.stream().map(List::getLast).sorted().toList());
    assertThat(names(sparql, "?x :takes [] ; a :Student"))
        .isEqualTo(taken.stream().map(List::getFirst).filter(students::contains).sorted().toList());
  }

  @Test
  void aDefinitionThatUsesItselfRunsAlongALongChain() {
    try (TestStore store = chain(20_000)) {
      assertThat(names(inferring(store), "?x a :Reached")).hasSize(20_001);
      assertThat(names(inferring(store), ":n20000 :before ?x")).hasSize(20_000);
    }
  }

  @Test
  void manyRowsReadTheSameShortClosures() {
    int units = 5000;
    StringBuilder data = new StringBuilder(":in a owl:TransitiveProperty . ");
    List<String> expected = new ArrayList<>();
    for (int unit = 0; unit < units; unit++) {
      data.append(":u%d :in :g%d . :g%2$d :in :top . ".formatted(unit, unit % 7));
    }
    for (int person = 0; person < 3 * units; person++) {
      int unit = person * 31 % units;
      data.append(":p%d :at :u%d ; :likes :g%d . ".formatted(person, unit, person % 7));
      if (unit % 7 == person % 7) {
        expected.add(":p" + person);
      }
    }
    try (TestStore store = TestStore.of(PREFIXES + data)) {
      assertThat(
              names(
                  inferring(store),
                  "?x :at ?u ; :likes ?g . ?u :in ?any FILTER(STR(?any) = STR(?g))"))
          .isEqualTo(expected.stream().sorted().toList());
    }
  }

  @Test
  void aStoppedQueryLeavesNothingPartialBehind() {
    try (TestStore store = chain(2000)) {
      Sparql sparql = inferring(store);
      SparqlQuery query = sparql.prepare(PREFIXES + "ASK { :n2000 a :Reached }");
      try (Snapshot snapshot = store.database().snapshot()) {
        assertThatThrownBy(() -> query.ask(snapshot, new QueryControl(null, 20_000)))
            .isInstanceOf(QueryStoppedException.class)
            .hasMessageContaining("--query-memory");
        assertThat(query.ask(snapshot, new QueryControl())).isTrue();
      }
    }
  }

  @Test
  void describesAndConstructsWhatFollows() {
    try (TestStore store =
        TestStore.of(PREFIXES + ":p rdfs:domain :C ; owl:inverseOf :q . :a :p :b, 1 .")) {
      assertThat(triples(store, "DESCRIBE :a :b"))
          .containsExactlyInAnyOrder("a p b", "a p 1", "a type C", "b q a");
      assertThat(triples(store, "CONSTRUCT WHERE { ?s :q ?o }")).containsExactly("b q a");
    }
  }

  @Test
  void explainsWhatWasWidened() {
    String many =
        IntStream.range(0, 30)
            .mapToObj(n -> ":K" + n + " rdfs:subClassOf :Kind . ")
            .collect(Collectors.joining());
    try (TestStore store =
        TestStore.of(PREFIXES + SCHOOL + many + ":a a :Pupil ; :audits :b . :b a :Seminar .")) {
      Explanation explanation =
          inferring(store)
              .prepare(
                  PREFIXES
                      + "ASK { ?x a :Student, :Busy ; :takes ?y FILTER NOT EXISTS { ?y a :Kind } }")
              .explain(new QueryControl(), false);
      assertThat(explanation.widened().get(":Student"))
          .containsExactly(":Student", "(:Person and (:takes some :Course))");
      assertThat(explanation.widened().get(":takes"))
          .containsExactlyInAnyOrder(":takes", ":audits", "^:takenBy");
      assertThat(explanation.widened().get(":Kind")).hasSize(13).endsWith("19 more");
      assertThat(explanation.toText())
          .containsPattern("widened +:Busy to :Busy \\| .*subjects of :audits");
      assertThat(explanation.toJson()).contains("\"widened\": {\":Student\": [\":Student\", ");
    }
  }

  @Test
  void provesEmptinessFromWhatFollows() {
    try (TestStore store =
        TestStore.of(PREFIXES + SCHOOL + ":a a :Pupil ; :audits :b . :b a :Seminar .")) {
      Function<String, Explanation> explain =
          pattern ->
              inferring(store)
                  .prepare(PREFIXES + "SELECT * { " + pattern + " }")
                  .explain(new QueryControl(), false);
      assertThat(explain.apply("?x a :Course ; :takes ?y").provedEmpty()).isTrue();
      assertThat(explain.apply("?x a :Student ; :takes ?y").droppedChecks())
          .containsExactly("?x a :Student");
    }
  }

  private static TestStore chain(int links) {
    return TestStore.of(
        PREFIXES
            + ":Reached owl:equivalentClass [ owl:onProperty :next ; owl:someValuesFrom :Reached ] . "
            + ":next rdfs:subPropertyOf :before . :before a owl:TransitiveProperty . :n0 a :Reached . "
            + IntStream.range(0, links)
                .mapToObj(n -> ":n" + (n + 1) + " :next :n" + n + " . ")
                .collect(Collectors.joining()));
  }

  private static Sparql inferring(TestStore store) {
    return new Sparql(store.database(), SparqlOptions.DEFAULTS.withInference(Inference.OWL));
  }

  private static String text(Set<List<String>> triples) {
    return triples.stream()
        .map(triple -> String.join(" ", triple) + " .\n")
        .collect(Collectors.joining());
  }

  private static List<String> names(Sparql sparql, String pattern) {
    byte[] table =
        TestStore.run(sparql.prepare(PREFIXES + "SELECT ?x { " + pattern + " }"), ResultFormat.CSV);
    return new String(table, StandardCharsets.UTF_8)
        .lines()
        .skip(1)
        .map(iri -> iri.substring("urn:x".length()))
        .sorted()
        .toList();
  }

  private static List<String> triples(TestStore store, String query) {
    List<String> found = new ArrayList<>();
    try (Snapshot snapshot = store.database().snapshot()) {
      inferring(store)
          .prepare(PREFIXES + query)
          .triples(
              snapshot,
              new QueryControl(),
              (subject, predicate, object, _) ->
                  found.add(local(subject) + " " + local(predicate) + " " + local(object)));
    }
    return found;
  }

  private static String local(TermBuffer term) {
    return term.toTerm() instanceof Term.Literal literal
        ? literal.lexicalForm()
        : term.toTerm().toString().replaceAll(".*[:#]|>", "");
  }
}
