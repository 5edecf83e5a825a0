package dev.kindred.sparql.inference;

import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.inference.ontology.Hierarchy;
import dev.kindred.sparql.inference.ontology.Role;
import dev.kindred.sparql.inference.ontology.Schema;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import dev.kindred.typestats.IdRanges;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/// The steps of `rdfs:subClassOf` and `rdfs:subPropertyOf` that no triple states: from each class
/// or property to itself, from an intersection to its members, from its members to a union, and
/// from a restriction to a wider one.
final class Hierarchies {
  private static final List<String> CLASSES = List.of(Schema.RDFS + "Class", Schema.OWL + "Class");
  private static final List<String> PROPERTIES =
      List.of(
          Vocabulary.RDF + "Property",
          Schema.OWL + "ObjectProperty",
          Schema.OWL + "DatatypeProperty",
          Schema.TRANSITIVE,
          Schema.SYMMETRIC);

  private final Entailment entailment;
  private final Memo.Table<IdRanges> loops;
  private final Supplier<Relation.Listed> listed = new Lazy<>(this::readLists);

  Hierarchies(Entailment entailment, Memo memo) {
    this.entailment = entailment;
    this.loops = memo.sets();
  }

  /// Those of a role, which are none unless it is one of the two or an inverse of one.
  List<Relation> unstated(long role) {
    Rules rules = entailment.rules();
    long written = Rules.written(role);
    if (written == rules.subPropertyOf) {
      return List.of(new Relation.Loops(reading -> loops.get(written, () -> properties(reading))));
    }
    if (written != rules.subClassOf) {
      return List.of();
    }
    Relation own = new Relation.Loops(reading -> loops.get(written, () -> classes(reading)));
    Relation.Listed lists = listed.get();
    return lists.forward().isEmpty()
        ? List.of(own)
        : List.of(own, Role.isInverse(role) ? lists.reverse() : lists);
  }

  private IdRanges classes(Reading reading) {
    Rules rules = entailment.rules();
    GrowingSet found = new GrowingSet();
    addSources(found, rules.subClassOf, reading);
    addSources(found, Role.inverse(rules.subClassOf), reading);
    addSources(found, Role.inverse(rules.type), reading);
    addSources(found, Schema.DOMAIN, Direction.BACKWARD, reading);
    addSources(found, Schema.RANGE, Direction.BACKWARD, reading);
    if (rules.isOwl()) {
      addSources(found, Schema.ON_PROPERTY, Direction.FORWARD, reading);
      addSources(found, Schema.SOME_VALUES_FROM, Direction.BACKWARD, reading);
      Relation lists = listed.get();
      return IdRanges.unionOf(
          List.of(
              found.all(),
              declared(CLASSES, reading),
              lists.sources(IdRanges.NONE, reading),
              lists.reverse().sources(IdRanges.NONE, reading)));
    }
    return found.all().union(declared(CLASSES, reading));
  }

  private IdRanges properties(Reading reading) {
    Rules rules = entailment.rules();
    GrowingSet found = new GrowingSet();
    addSources(found, rules.subPropertyOf, reading);
    addSources(found, Role.inverse(rules.subPropertyOf), reading);
    addSources(found, Schema.DOMAIN, Direction.FORWARD, reading);
    addSources(found, Schema.RANGE, Direction.FORWARD, reading);
    if (rules.isOwl()) {
      addSources(found, Schema.INVERSE_OF, Direction.FORWARD, reading);
      addSources(found, Schema.INVERSE_OF, Direction.BACKWARD, reading);
    }
    for (long predicate : entailment.stored().predicates()) {
      IdRanges used = entailment.stored(Role.of(predicate)).somePlaces(reading);
      IdRanges _ = found.add(entailment.space().moveTo(used, predicate), reading.limits());
    }
    return found.all().union(declared(PROPERTIES, reading));
  }

  private void addSources(GrowingSet found, String property, Direction direction, Reading reading) {
    long id = id(property);
    if (id != Dictionary.NONE) {
      addSources(found, Rules.role(id, direction), reading);
    }
  }

  private void addSources(GrowingSet found, long role, Reading reading) {
    for (long each : entailment.rules().below(role)) {
      IdRanges _ =
          found.add(entailment.stored(each).sources(found.all(), reading), reading.limits());
    }
  }

  /// What is stated to be of some classes, or of their subclasses.
  private IdRanges declared(List<String> classes, Reading reading) {
    Rules rules = entailment.rules();
    long[] ids = classes.stream().mapToLong(this::id).filter(id -> id >= 0).toArray();
    IdRanges types = IdRanges.points(rules.ontology.classes().below(ids));
    return entailment.stored(Role.inverse(rules.type)).image(entailment.space().of(types), reading);
  }

  private long id(String iri) {
    return entailment.stored().dictionary().find(new Term.Iri(iri));
  }

  private Relation.Listed readLists() {
    Relation.Listed edges = new Relation.Listed(new TreeMap<>(), new TreeMap<>());
    if (entailment.rules().isOwl()) {
      Hierarchy classes = entailment.rules().ontology.classes();
      list(Schema.INTERSECTION_OF, classes::directlyAbove, edges.forward(), edges.backward());
      list(Schema.ON_PROPERTY, classes::directlyAbove, edges.forward(), edges.backward());
      list(Schema.UNION_OF, classes::directlyBelow, edges.backward(), edges.forward());
    }
    return edges;
  }

  /// Links each class that is defined by some predicate with its neighbours in the hierarchy.
  private void list(
      String predicate,
      LongFunction<long[]> neighbours,
      Map<Long, IdRanges> outward,
      Map<Long, IdRanges> inward) {
    long id = id(predicate);
    if (id == Dictionary.NONE) {
      return;
    }
    Space space = entailment.space();
    // This takes no longer than reading the ontology did, so it needs no query's limits.
    Reading reading = entailment.reading(new QueryControl());
    for (long place : entailment.stored(Role.of(id)).sources(IdRanges.NONE, reading).toArray()) {
      for (long neighbour : neighbours.apply(space.vertex(place))) {
        long other = space.place(neighbour, space.graph(place));
        outward.merge(place, IdRanges.of(other, other + 1), IdRanges::union);
        inward.merge(other, IdRanges.of(place, place + 1), IdRanges::union);
      }
    }
  }
}
