package dev.kindred.sparql.inference.ontology;

import dev.kindred.sparql.Inference;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.Vocabulary;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// Makes an [Ontology] of a store's triples.
///
/// An axiom may be written with a subproperty of the schema's predicate, or with a subclass of its
/// class, and only the axioms say which those are. So they are read again for as long as the last
/// reading has widened the vocabulary. Nearly every ontology takes one reading.
final class AxiomReader {
  private final SchemaTriples triples;
  private final Inference level;

  private Hierarchy roles = new Hierarchy(new Pairs());
  private Hierarchy classes = roles;

  /// What each IRI has stood for in this reading.
  private final Map<String, long[]> rolesUsed = new HashMap<>();

  private final Map<String, long[]> classesUsed = new HashMap<>();

  AxiomReader(SchemaTriples triples, Inference level) {
    this.triples = triples;
    this.level = level;
  }

  /// A reader of triples in the vocabulary of an ontology that has been read from them.
  AxiomReader(SchemaTriples triples, Ontology known) {
    this(triples, known.level());
    this.roles = known.roles();
    this.classes = known.classes();
  }

  Ontology read() {
    while (true) {
      rolesUsed.clear();
      classesUsed.clear();
      Ontology ontology = readOnce();
      roles = ontology.roles();
      classes = ontology.classes();
      if (rolesUsed.entrySet().stream()
              .allMatch(used -> widenRole(used.getKey()).length <= used.getValue().length)
          && classesUsed.entrySet().stream()
              .allMatch(used -> widenClass(used.getKey()).length <= used.getValue().length)) {
        return ontology;
      }
    }
  }

  private Ontology readOnce() {
    Pairs subclasses = new Pairs();
    Pairs subroles = new Pairs();
    Pairs domains = new Pairs();
    Set<Definition> definitions = new LinkedHashSet<>();
    long[] transitive = {};
    if (level != Inference.NONE) {
      forEach(Schema.SUB_CLASS_OF, subclasses::add);
      forEach(Schema.SUB_PROPERTY_OF, (sub, sup) -> imply(subroles, Role.of(sub), Role.of(sup)));
      forEach(Schema.DOMAIN, (property, type) -> domains.add(Role.of(property), type));
      forEach(Schema.RANGE, (property, type) -> domains.add(Role.inverse(Role.of(property)), type));
    }
    Hierarchy ordered;
    if (level == Inference.OWL) {
      forEach(
          Schema.EQUIVALENT_PROPERTY,
          (one, other) -> equate(subroles, Role.of(one), Role.of(other)));
      readOwlClasses(subclasses, definitions);
      ordered =
          new Restrictions(definitions, new Hierarchy(subroles), triples::checkCancelled)
              .order(subclasses);
      readInverses(subroles);
      transitive = instances(Schema.TRANSITIVE);
    } else {
      ordered = new Hierarchy(subclasses);
    }
    return new Ontology(
        level, ordered, new Hierarchy(subroles), domains, transitive, List.copyOf(definitions));
  }

  private void readInverses(Pairs subroles) {
    forEach(
        Schema.INVERSE_OF,
        (one, other) -> equate(subroles, Role.of(one), Role.inverse(Role.of(other))));
    for (long property : instances(Schema.SYMMETRIC)) {
      imply(subroles, Role.of(property), Role.inverse(Role.of(property)));
    }
  }

  private void readOwlClasses(Pairs subclasses, Set<Definition> definitions) {
    forEach(
        Schema.EQUIVALENT_CLASS,
        (one, other) -> {
          subclasses.add(one, other);
          subclasses.add(other, one);
        });
    forEach(
        Schema.UNION_OF,
        (union, head) -> {
          List<Long> members = list(head);
          if (members != null) {
            members.forEach(member -> subclasses.add(member, union));
          }
        });
    forEach(
        Schema.INTERSECTION_OF,
        (intersection, head) -> {
          List<Long> members = list(head);
          if (members != null && !members.isEmpty()) {
            members.forEach(member -> subclasses.add(intersection, member));
            definitions.add(new Definition.Intersection(intersection, members));
          }
        });
    forEach(
        Schema.SOME_VALUES_FROM,
        (type, filler) -> {
          long needed = filler == triples.id(Schema.THING) ? Dictionary.NONE : filler;
          for (long property : values(Schema.ON_PROPERTY, type)) {
            definitions.add(new Definition.SomeValues(type, Role.of(property), needed));
          }
        });
    forEach(
        Schema.HAS_VALUE,
        (type, value) -> {
          for (long property : values(Schema.ON_PROPERTY, type)) {
            definitions.add(new Definition.HasValue(type, Role.of(property), value));
          }
        });
  }

  private static void imply(Pairs subroles, long sub, long sup) {
    subroles.add(sub, sup);
    subroles.add(Role.inverse(sub), Role.inverse(sup));
  }

  private static void equate(Pairs subroles, long one, long other) {
    imply(subroles, one, other);
    imply(subroles, other, one);
  }

  /// The distinct members of an RDF list, or null if it forks, breaks off or runs in a circle.
  ///
  /// Only `rdf:first` and `rdf:rest` themselves make a list. With their subproperties, a wider
  /// reading could break a list that a narrower one had used, and the readings might never end.
  @Nullable List<Long> list(long head) {
    Set<Long> cells = new HashSet<>();
    Set<Long> members = new LinkedHashSet<>();
    long first = triples.id(Schema.FIRST);
    long rest = triples.id(Schema.REST);
    for (long cell = head; cell != triples.id(Schema.NIL); ) {
      if (first == Dictionary.NONE || rest == Dictionary.NONE || !cells.add(cell)) {
        return null;
      }
      long[] member = triples.values(Role.of(first), cell);
      long[] next = triples.values(Role.of(rest), cell);
      if (member.length != 1 || next.length != 1) {
        return null;
      }
      members.add(member[0]);
      cell = next[0];
    }
    return List.copyOf(members);
  }

  /// Visits the subject and object of each triple of a predicate, or of one that implies it.
  void forEach(String predicate, Pairs.Visitor visitor) {
    for (long role : rolesOf(predicate)) {
      triples.forEach(role, visitor);
    }
  }

  /// The objects of a subject's triples of a predicate, or of one that implies it.
  long[] values(String predicate, long subject) {
    return Arrays.stream(rolesOf(predicate))
        .flatMap(role -> Arrays.stream(triples.values(role, subject)))
        .toArray();
  }

  /// What is declared to be of a class or of a subclass, ascending.
  long[] instances(String type) {
    LongStream.Builder found = LongStream.builder();
    for (long subclass : classesUsed.computeIfAbsent(type, this::widenClass)) {
      for (long role : rolesOf(Vocabulary.RDF_TYPE)) {
        Arrays.stream(triples.values(Role.inverse(role), subclass)).forEach(found);
      }
    }
    return found.build().sorted().distinct().toArray();
  }

  /// A predicate's role, and those that imply it.
  long[] rolesOf(String predicate) {
    return rolesUsed.computeIfAbsent(predicate, this::widenRole);
  }

  private long[] widenRole(String predicate) {
    long id = triples.id(predicate);
    return id == Dictionary.NONE ? new long[0] : roles.below(Role.of(id));
  }

  private long[] widenClass(String type) {
    long id = triples.id(type);
    return id == Dictionary.NONE ? new long[0] : classes.below(id);
  }
}
