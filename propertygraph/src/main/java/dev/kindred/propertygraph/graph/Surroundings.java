package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Values;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/// Lists what one node or relationship has, with its values as they are stored, for a caller that
/// walks the graph step by step. It sees what its [Elements] see.
public final class Surroundings {
  private final Elements elements;
  private final Draft draft;

  /// A property as it is stored: one object, or several as RDF allows.
  public record Stored(String name, Term key, List<Term> objects) {}

  public Surroundings(Elements elements) {
    this.elements = elements;
    this.draft = elements.draft;
  }

  public boolean exists(Node node) {
    if (draft.count(node.term(), Mapping.RDF_TYPE, Direction.FORWARD) > 0) {
      return true;
    }
    for (Direction direction : Direction.values()) {
      for (Term predicate : draft.predicates(node.term(), direction)) {
        if (!Mapping.isReserved(predicate) && draft.count(node.term(), predicate, direction) > 0) {
          return elements.isNode(node);
        }
      }
    }
    return false;
  }

  public boolean exists(Relationship relationship) {
    Term.TripleTerm triple = relationship.triple();
    Term parallel = relationship.parallel();
    return isRelationship(triple)
        && contains(triple)
        && (parallel == null
            ? elements.relationships(triple).contains(relationship)
            : draft.contains(parallel, Mapping.REIFIES, triple));
  }

  public boolean contains(Term.TripleTerm triple) {
    return draft.contains(triple.subject(), triple.predicate(), triple.object());
  }

  /// Whether the editor has deleted something.
  public boolean isDeleted(Entity entity) {
    return !elements.deleted.isEmpty() && elements.deleted.contains(entity);
  }

  /// A node's labels, in order.
  public List<String> labels(Node node) {
    List<String> labels = new ArrayList<>(1);
    for (Term type : draft.neighbours(node.term(), Mapping.RDF_TYPE, Direction.FORWARD)) {
      if (type instanceof Term.Iri iri && !iri.equals(Mapping.NODE)) {
        labels.add(elements.names.labels().name(iri));
      }
    }
    Collections.sort(labels);
    return labels;
  }

  public String type(Relationship relationship) {
    return elements.names.types().name((Term.Iri) relationship.triple().predicate());
  }

  public Term key(String name) {
    return elements.key(name);
  }

  /// All of an entity's properties, in the order of their names.
  public List<Stored> properties(Entity entity) {
    SortedMap<String, Term> keys = new TreeMap<>();
    for (Term holder : elements.holders(entity)) {
      for (Term predicate : draft.predicates(holder, Direction.FORWARD)) {
        if (predicate instanceof Term.Iri key
            && !Mapping.isReserved(key)
            && !Namespace.TYPE.holds(key)) {
          keys.put(elements.names.keys().name(key), key);
        }
      }
    }
    return properties(entity, keys.keySet(), name -> Objects.requireNonNull(keys.get(name)));
  }

  /// Those that it has of some properties.
  public List<Stored> properties(Entity entity, Collection<String> names) {
    return properties(entity, names, elements::key);
  }

  private List<Stored> properties(
      Entity entity, Collection<String> names, Function<String, Term> keys) {
    List<Term> holders = elements.holders(entity);
    List<Stored> found = new ArrayList<>(names.size());
    for (String name : names) {
      Term key = keys.apply(name);
      List<Term> objects = new ArrayList<>(1);
      holders.forEach(holder -> objects.addAll(draft.neighbours(holder, key, Direction.FORWARD)));
      objects.removeIf(PropertyGraph::isResource);
      objects.sort(
          Comparator.comparing(object -> Mapping.propertyValue(key, object), Values::order));
      if (!objects.isEmpty()) {
        found.add(new Stored(name, key, objects));
      }
    }
    return found;
  }

  /// The relationships that leave a node, or backward enter it, with one of some types, or with any
  /// if none is given.
  public List<Relationship> relationships(
      Node node, Direction direction, Collection<String> types) {
    Set<Term> predicates = new LinkedHashSet<>();
    if (types.isEmpty()) {
      predicates.addAll(draft.predicates(node.term(), direction));
      predicates.removeIf(Mapping::isReserved);
    } else {
      types.forEach(name -> predicates.add(elements.type(name)));
    }
    List<Relationship> found = new ArrayList<>();
    for (Term predicate : predicates) {
      for (Term other : draft.neighbours(node.term(), predicate, direction)) {
        if (PropertyGraph.isResource(other)) {
          found.addAll(
              elements.relationships(
                  direction == Direction.FORWARD
                      ? new Term.TripleTerm(node.term(), predicate, other)
                      : new Term.TripleTerm(other, predicate, node.term())));
        }
      }
    }
    return found;
  }

  /// Whether some relationship may have an id of a user's choice.
  public boolean hasIds() {
    return draft.knows(Mapping.ID);
  }

  /// The id that a user has chosen for a relationship, unless an import gave it to another too.
  public Optional<String> id(Relationship relationship) {
    for (Term holder : elements.holders(relationship)) {
      for (Term id : draft.neighbours(holder, Mapping.ID, Direction.FORWARD)) {
        if (id instanceof Term.Literal text
            && text.isString()
            && draft.count(id, Mapping.ID, Direction.BACKWARD) == 1) {
          return Optional.of(text.lexicalForm());
        }
      }
    }
    return Optional.empty();
  }

  /// The relationships that have been given an id.
  public List<Relationship> identified(String id) {
    return draft.neighbours(Term.Literal.string(id), Mapping.ID, Direction.BACKWARD).stream()
        .flatMap(holder -> heldBy(holder).stream())
        .toList();
  }

  /// The relationships whose properties a term holds.
  public List<Relationship> heldBy(Term holder) {
    List<Relationship> found = new ArrayList<>(1);
    for (Term reified : draft.neighbours(holder, Mapping.REIFIES, Direction.FORWARD)) {
      if (reified instanceof Term.TripleTerm triple) {
        found.add(new Relationship(triple, Mapping.isParallel(holder) ? holder : null));
      }
    }
    found.removeIf(each -> !exists(each));
    return found;
  }

  private static boolean isRelationship(Term.TripleTerm triple) {
    return PropertyGraph.isResource(triple.object()) && !Mapping.isReserved(triple.predicate());
  }
}
