package dev.kindred.sparql.inference.ontology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.Inference;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Reading axioms, keeping them across commits, and naming those that are left out.
class OntologyTest {
  private static final String PREFIXES =
      """
      PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
      PREFIX owl: <http://www.w3.org/2002/07/owl#>
      """;

  @Test
  void readsEveryGraphAndEachLevelItsOwnAxioms() {
    String data =
        """
        :A rdfs:subClassOf :B . :g { :B rdfs:subClassOf :C . :C rdfs:subClassOf :A, :D }
        :p rdfs:subPropertyOf :q ; rdfs:domain :A ; rdfs:range :D .
        :E owl:equivalentClass :A . :r owl:inverseOf :p . :q a owl:SymmetricProperty, owl:TransitiveProperty .
        :U owl:unionOf (:F :G) . :I owl:intersectionOf (:F :G :F) .
        :S owl:onProperty :p ; owl:someValuesFrom owl:Thing . :H owl:onProperty :p ; owl:hasValue :v .
        """;
    read(
        data,
        Inference.RDFS,
        (graph, ontology) -> {
          assertThat(names(graph, ontology.classes().below(id(graph, "A"))))
              .containsExactly("A", "B", "C");
          assertThat(
                  names(
                      graph,
                      ontology.classes().above(id(graph, "B"), id(graph, "v"), id(graph, "v"))))
              .containsExactly("A", "B", "C", "D", "v");
          long role = Role.of(id(graph, "p"));
          assertThat(subroles(graph, ontology, "q")).containsExactly("p", "q");
          assertThat(names(graph, ontology.domains(Role.inverse(role)))).containsExactly("D");
          assertThat(ontology.rolesWithDomain(id(graph, "A"), id(graph, "B")))
              .containsExactly(role);
          assertThat(ontology.rolesWithDomains()).containsExactly(role, Role.inverse(role));
          assertThat(ontology.definitions()).isEmpty();
          assertThat(ontology.transitive()).isEmpty();
          assertThat(UnappliedAxioms.of(graph, ontology))
              .containsOnlyKeys(
                  "owl:equivalentClass",
                  "owl:inverseOf",
                  "owl:SymmetricProperty",
                  "owl:TransitiveProperty",
                  "owl:unionOf",
                  "owl:intersectionOf",
                  "owl:someValuesFrom",
                  "owl:hasValue");
        });
    read(
        data,
        Inference.OWL,
        (graph, ontology) -> {
          assertThat(names(graph, ontology.classes().below(id(graph, "E"))))
              .containsExactly("A", "B", "C", "E");
          assertThat(names(graph, ontology.classes().below(id(graph, "U"))))
              .containsExactly("F", "G", "I", "U");
          assertThat(subroles(graph, ontology, "q"))
              .containsExactly("^p", "^q", "^r", "p", "q", "r");
          assertThat(subroles(graph, ontology, "r")).containsExactly("^p", "r");
          assertThat(names(graph, ontology.transitive())).containsExactly("q");
          long role = Role.of(id(graph, "p"));
          assertThat(ontology.definitions())
              .containsExactlyInAnyOrder(
                  new Definition.Intersection(
                      id(graph, "I"), List.of(id(graph, "F"), id(graph, "G"))),
                  new Definition.SomeValues(id(graph, "S"), role, Dictionary.NONE),
                  new Definition.HasValue(id(graph, "H"), role, id(graph, "v")));
        });
  }

  @Test
  void axiomsMayBeWrittenInAVocabularyThatOtherAxiomsDefine() {
    read(
        """
        :narrows rdfs:subPropertyOf rdfs:subPropertyOf . :kindOf :narrows rdfs:subClassOf .
        :hasKind owl:inverseOf :kindOf . :B :hasKind :A . :B :kindOf :C .
        :Order :kindOf owl:TransitiveProperty . :is :narrows rdf:type . :before :is :Order .
        """,
        Inference.OWL,
        (graph, ontology) -> {
          assertThat(names(graph, ontology.classes().below(id(graph, "C"))))
              .containsExactly("A", "B", "C");
          assertThat(names(graph, ontology.transitive())).containsExactly("before");
          assertThat(UnappliedAxioms.of(graph, ontology)).isEmpty();
        });
  }

  @Test
  void namesWhatItLeavesOut() {
    read(
        """
        :a owl:sameAs :b, :c . :g { :a owl:sameAs :b } :p a owl:FunctionalProperty .
        :same rdfs:subPropertyOf owl:sameAs . :d :same :e .
        [ owl:onProperty :p ; owl:someValuesFrom :A ] rdfs:subClassOf :B .
        [ owl:unionOf (:A :B) ] rdfs:subClassOf :C .
        [ owl:intersectionOf (:A [ owl:onProperty :q ; owl:someValuesFrom :A ]) ] rdfs:subClassOf :C .
        :A rdfs:subClassOf [ owl:intersectionOf (:D [ owl:onProperty :p ; owl:someValuesFrom :A ]) ],
            [ owl:onProperty :p ; owl:allValuesFrom :A ] .
        :p rdfs:domain [ owl:unionOf (:A :D) ] .
        [ owl:onProperty :p ; owl:someValuesFrom xsd:integer ] rdfs:subClassOf :B .
        :Circle owl:intersectionOf :one . :one rdf:first :A ; rdf:rest :one .
        :Fork owl:intersectionOf [ rdf:first :A, :B ; rdf:rest rdf:nil ] .
        :Cut owl:intersectionOf [ rdf:first :A ] . :Empty owl:intersectionOf () .
        :Lost owl:hasValue 1 . :q rdfs:range owl:TransitiveProperty . owl:Thing rdfs:subClassOf :All .
        """,
        Inference.OWL,
        (graph, ontology) -> {
          assertThat(UnappliedAxioms.of(graph, ontology))
              .isEqualTo(
                  Map.of(
                      "owl:sameAs",
                      3L,
                      "owl:FunctionalProperty",
                      1L,
                      "owl:allValuesFrom",
                      1L,
                      "owl:someValuesFrom as a superclass",
                      1L,
                      "owl:unionOf as a superclass",
                      1L,
                      "owl:someValuesFrom of a datatype",
                      1L,
                      "owl:Thing as a subclass",
                      1L,
                      "owl:intersectionOf with an empty or malformed list",
                      4L,
                      "owl:hasValue without owl:onProperty",
                      1L,
                      "axioms from which further axioms follow",
                      1L));
          assertThat(ontology.definitions())
              .filteredOn(Definition.Intersection.class::isInstance)
              .hasSize(2);
        });
  }

  @Test
  void outlastsCommitsOfDataButNoChangeOfAxiomsOrIds() {
    try (TestStore store =
        TestStore.of(
            PREFIXES
                + ":A rdfs:subClassOf :B . :U owl:unionOf :list . :list rdf:first :B ; rdf:rest rdf:nil . :p a owl:TransitiveProperty .")) {
      Ontology first = newest(store);
      store.update(PREFIXES + "INSERT DATA { :x a :A ; :p (1 2) }");
      assertThat(newest(store)).isSameAs(first);
      for (String change :
          List.of(
              "INSERT DATA { GRAPH :g { :q a owl:TransitiveProperty } }",
              "DELETE DATA { :list rdf:first :B } ; INSERT DATA { :list rdf:first :A }",
              "INSERT DATA { :p rdfs:domain :A }",
              "INSERT DATA { :Z rdfs:subClassOf :A }")) {
        Ontology before = newest(store);
        store.update(PREFIXES + change);
        assertThat(newest(store)).as(change).isNotSameAs(before).isSameAs(newest(store));
      }
      Ontologies kept = Ontologies.of(store.database());
      Ontology committed = newest(store);
      try (Transaction transaction = store.database().store().begin()) {
        transaction.add(iri("urn:x:Y"), iri(Schema.SUB_CLASS_OF), iri("urn:x:Z"), null);
        Graph graph = transaction.graph();
        assertThat(names(graph, kept.of(graph, Inference.OWL).classes().below(id(graph, "U"))))
            .containsExactly("A", "U", "Y", "Z");
        assertThat(newest(store)).isSameAs(committed);
      }
      store.database().store().compact();
      try (Snapshot snapshot = store.database().snapshot()) {
        Graph graph = snapshot.graph();
        assertThat(names(graph, newest(store).classes().below(id(graph, "U"))))
            .containsExactly("A", "U", "Z");
        assertThat(kept.of(graph, Inference.RDFS).classes().below(id(graph, "U"))).hasSize(1);
      }
    }
  }

  @Test
  void aLongChainNeedsNoStack() {
    Pairs pairs = new Pairs();
    IntStream.range(0, 100_000).forEach(lower -> pairs.add(lower + 1, lower));
    Hierarchy chain = new Hierarchy(pairs);
    assertThat(chain.below(0).length).isEqualTo(100_001);
    assertThat(chain.above(2)).containsExactly(0, 1, 2);
  }

  @Test
  void hierarchiesAgreeWithWarshall() {
    Random random = new Random(19);
    for (int round = 0; round < 100; round++) {
      int size = 1 + random.nextInt(12);
      boolean[][] under = new boolean[size][size];
      Pairs pairs = new Pairs();
      for (int link = random.nextInt(2 * size); link > 0; link--) {
        int lower = random.nextInt(size);
        int upper = random.nextInt(size);
        under[lower][upper] = true;
        pairs.add(lower, upper);
      }
      for (int middle = 0; middle < size; middle++) {
        under[middle][middle] = true;
        for (boolean[] row : under) {
          for (int upper = 0; upper < size; upper++) {
            row[upper] |= row[middle] && under[middle][upper];
          }
        }
      }
      int one = random.nextInt(size);
      int other = random.nextInt(size);
      Hierarchy hierarchy = new Hierarchy(pairs);
      assertThat(hierarchy.below(one, other))
          .isEqualTo(
              IntStream.range(0, size)
                  .filter(each -> under[each][one] || under[each][other])
                  .asLongStream()
                  .toArray());
      assertThat(hierarchy.above(one))
          .isEqualTo(
              IntStream.range(0, size).filter(each -> under[one][each]).asLongStream().toArray());
    }
  }

  private static void read(String trig, Inference level, BiConsumer<Graph, Ontology> check) {
    try (TestStore store = TestStore.of(PREFIXES + trig);
        Snapshot snapshot = store.database().snapshot()) {
      check.accept(snapshot.graph(), Ontology.read(snapshot.graph(), level));
    }
  }

  private static Ontology newest(TestStore store) {
    try (Snapshot snapshot = store.database().snapshot()) {
      return Ontologies.of(store.database()).of(snapshot.graph(), Inference.OWL);
    }
  }

  private static TermBuffer iri(String iri) {
    return new TermBuffer().set(new Term.Iri(iri));
  }

  private static long id(Graph graph, String name) {
    return graph.dictionary().find(new Term.Iri("urn:x:" + name));
  }

  private static String name(Graph graph, long id) {
    return graph.dictionary().decoder().decode(id).toTerm().toString().replaceAll("<urn:x:|>", "");
  }

  private static List<String> names(Graph graph, long[] ids) {
    return Arrays.stream(ids).mapToObj(id -> name(graph, id)).sorted().toList();
  }

  private static List<String> subroles(Graph graph, Ontology ontology, String property) {
    return Arrays.stream(ontology.roles().below(Role.of(id(graph, property))))
        .mapToObj(role -> (Role.isInverse(role) ? "^" : "") + name(graph, Role.property(role)))
        .sorted()
        .toList();
  }
}
