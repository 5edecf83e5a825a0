package dev.kindred.sparql.inference.ontology;

import dev.kindred.sparql.Inference;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/// Counts the axioms of a store that inference leaves out, by name, so that nobody takes an answer
/// for more complete than it is.
public final class UnappliedAxioms {
  /// The local names in OWL of predicates, and of classes, that no level applies.
  private static final List<String> IGNORED_PREDICATES =
      List.of(
          "sameAs",
          "propertyChainAxiom",
          "hasKey",
          "allValuesFrom",
          "hasSelf",
          "cardinality",
          "minCardinality",
          "maxCardinality",
          "qualifiedCardinality",
          "minQualifiedCardinality",
          "maxQualifiedCardinality",
          "oneOf",
          "complementOf",
          "disjointUnionOf",
          "disjointWith",
          "propertyDisjointWith",
          "differentFrom",
          "datatypeComplementOf",
          "withRestrictions",
          "imports");

  private static final List<String> IGNORED_CLASSES =
      List.of(
          "FunctionalProperty",
          "InverseFunctionalProperty",
          "ReflexiveProperty",
          "IrreflexiveProperty",
          "AsymmetricProperty",
          "AllDifferent",
          "AllDisjointClasses",
          "AllDisjointProperties",
          "NegativePropertyAssertion");

  private static final List<String> OWL_PREDICATES =
      List.of(
          Schema.EQUIVALENT_CLASS,
          Schema.EQUIVALENT_PROPERTY,
          Schema.INVERSE_OF,
          Schema.INTERSECTION_OF,
          Schema.UNION_OF,
          Schema.SOME_VALUES_FROM,
          Schema.HAS_VALUE);

  private static final String SWRL_RULE = "http://www.w3.org/2003/11/swrl#Imp";

  private final Ontology ontology;
  private final SchemaTriples triples;
  private final AxiomReader axioms;
  private final Dictionary.Decoder decoder;
  private final SequencedMap<String, Long> counts = new LinkedHashMap<>();

  private UnappliedAxioms(Graph graph, Ontology ontology) {
    this.ontology = ontology;
    this.triples = new SchemaTriples(graph, () -> {});
    this.axioms = new AxiomReader(triples, ontology);
    this.decoder = graph.dictionary().decoder();
  }

  /// What a graph's ontology has left out at its level. No count is zero.
  public static SequencedMap<String, Long> of(Graph graph, Ontology ontology) {
    UnappliedAxioms found = new UnappliedAxioms(graph, ontology);
    IGNORED_PREDICATES.forEach(name -> found.countPredicate(Schema.OWL + name));
    IGNORED_CLASSES.forEach(name -> found.countClass(Schema.OWL + name));
    found.add("swrl:Imp", found.axioms.instances(SWRL_RULE).length);
    if (ontology.level() == Inference.OWL) {
      found.countHalfApplied();
      found.countMalformed();
      found.add("axioms from which further axioms follow", found.axiomsOfAxioms());
    } else {
      found.countOwl();
    }
    return found.counts;
  }

  /// What [Inference#OWL] reads and [Inference#RDFS] does not. No count is zero.
  public static SequencedMap<String, Long> withoutOwl(Graph graph, Ontology ontology) {
    UnappliedAxioms found = new UnappliedAxioms(graph, ontology);
    found.countOwl();
    return found.counts;
  }

  private void countOwl() {
    OWL_PREDICATES.forEach(this::countPredicate);
    countClass(Schema.SYMMETRIC);
    countClass(Schema.TRANSITIVE);
  }

  private void countPredicate(String iri) {
    add(
        name(iri),
        Arrays.stream(axioms.rolesOf(iri))
            .map(Role::property)
            .distinct()
            .map(triples::count)
            .sum());
  }

  private void countClass(String iri) {
    add(name(iri), axioms.instances(iri).length);
  }

  /// OWL 2 RL concludes that something is in a union or has some value, and nothing from that.
  private void countHalfApplied() {
    LongPredicate concluded = superclasses();
    axioms.forEach(
        Schema.SOME_VALUES_FROM,
        (type, filler) -> {
          add("owl:someValuesFrom as a superclass", concluded.test(type) ? 1 : 0);
          add("owl:someValuesFrom of a datatype", isDatatype(filler) ? 1 : 0);
        });
    axioms.forEach(
        Schema.UNION_OF,
        (type, _) -> add("owl:unionOf as a superclass", concluded.test(type) ? 1 : 0));
    long thing = triples.id(Schema.THING);
    if (thing != Dictionary.NONE) {
      add(
          "owl:Thing as a subclass",
          Arrays.stream(ontology.classes().directlyAbove(thing))
                  .filter(type -> type != thing)
                  .count()
              + ontology.definitions().stream()
                  .filter(
                      each ->
                          each instanceof Definition.Intersection all
                              && all.members().contains(thing))
                  .count());
    }
  }

  /// The classes of which something is said that makes members: those with a name, those on the
  /// right of an axiom, and the members of an intersection that is either.
  private LongPredicate superclasses() {
    Set<Long> found = new HashSet<>();
    Stream.of(Schema.SUB_CLASS_OF, Schema.DOMAIN, Schema.RANGE, Schema.EQUIVALENT_CLASS)
        .forEach(predicate -> axioms.forEach(predicate, (_, type) -> found.add(type)));
    axioms.forEach(Schema.EQUIVALENT_CLASS, (type, _) -> found.add(type));
    LongPredicate concluded = type -> found.contains(type) || term(type) instanceof Term.Iri;
    Deque<Definition> waiting = new ArrayDeque<>();
    ontology.definitions().stream()
        .filter(each -> concluded.test(each.type()))
        .forEach(waiting::add);
    while (!waiting.isEmpty()) {
      if (waiting.remove() instanceof Definition.Intersection all) {
        for (long member : all.members()) {
          if (found.add(member)) {
            waiting.addAll(ontology.definitions(member));
          }
        }
      }
    }
    return concluded;
  }

  private boolean isDatatype(long type) {
    return (term(type) instanceof Term.Iri(String iri)
            && (iri.startsWith(Vocabulary.XSD)
                || iri.equals(Schema.RDFS + "Literal")
                || iri.equals(Vocabulary.RDF_LANG_STRING)
                || iri.equals(Vocabulary.RDF + "PlainLiteral")))
        || Arrays.stream(axioms.values(Vocabulary.RDF_TYPE, type))
            .anyMatch(each -> each == triples.id(Schema.RDFS + "Datatype"));
  }

  private void countMalformed() {
    for (String predicate : List.of(Schema.INTERSECTION_OF, Schema.UNION_OF)) {
      axioms.forEach(
          predicate,
          (_, head) -> {
            List<Long> members = axioms.list(head);
            add(
                name(predicate) + " with an empty or malformed list",
                members == null || members.isEmpty() ? 1 : 0);
          });
    }
    for (String predicate : List.of(Schema.SOME_VALUES_FROM, Schema.HAS_VALUE)) {
      axioms.forEach(
          predicate,
          (type, _) ->
              add(
                  name(predicate) + " without owl:onProperty",
                  axioms.values(Schema.ON_PROPERTY, type).length == 0 ? 1 : 0));
    }
  }

  /// Axioms are read through subproperties and subclasses alone. These would make others in another
  /// way, as a range does that is `owl:TransitiveProperty`.
  private long axiomsOfAxioms() {
    long[] traits = ontology.classes().below(ids(Stream.of(Schema.SYMMETRIC, Schema.TRANSITIVE)));
    long[] schema =
        rolesBelow(
            Stream.concat(
                OWL_PREDICATES.stream(),
                Stream.of(
                    Schema.SUB_CLASS_OF,
                    Schema.SUB_PROPERTY_OF,
                    Schema.DOMAIN,
                    Schema.RANGE,
                    Schema.ON_PROPERTY,
                    Schema.FIRST,
                    Schema.REST)));
    long[] chained =
        rolesBelow(
            Stream.of(
                Schema.SUB_CLASS_OF,
                Schema.SUB_PROPERTY_OF,
                Schema.EQUIVALENT_CLASS,
                Schema.EQUIVALENT_PROPERTY));
    long[] typing = rolesBelow(Stream.of(Vocabulary.RDF_TYPE));
    long definitions =
        ontology.definitions().stream()
            .filter(
                each ->
                    has(traits, each.type())
                        || (each instanceof Definition.HasValue(long _, long role, long value)
                            && (hasEitherWay(schema, role)
                                || (has(typing, role) && has(traits, value)))))
            .count();
    long transitive =
        Arrays.stream(ontology.transitive())
            .map(Role::of)
            .filter(role -> hasEitherWay(schema, role) && !hasEitherWay(chained, role))
            .count();
    long listed =
        Arrays.stream(ids(Stream.of(Schema.FIRST, Schema.REST)))
            .map(id -> ontology.roles().directlyBelow(Role.of(id)).length)
            .sum();
    return ontology.rolesWithDomain(traits).length + definitions + transitive + listed;
  }

  private long[] rolesBelow(Stream<String> predicates) {
    return ontology.roles().below(LongStream.of(ids(predicates)).map(Role::of).toArray());
  }

  private long[] ids(Stream<String> iris) {
    return iris.mapToLong(triples::id).filter(id -> id != Dictionary.NONE).toArray();
  }

  private static boolean hasEitherWay(long[] roles, long role) {
    return has(roles, role) || has(roles, Role.inverse(role));
  }

  private static boolean has(long[] ascending, long wanted) {
    return Arrays.binarySearch(ascending, wanted) >= 0;
  }

  private Term term(long id) {
    return decoder.decode(id).toTerm();
  }

  private static String name(String iri) {
    return "owl:" + iri.substring(Schema.OWL.length());
  }

  private void add(String name, long count) {
    if (count > 0) {
      counts.merge(name, count, Long::sum);
    }
  }
}
