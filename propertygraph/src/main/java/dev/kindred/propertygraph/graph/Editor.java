package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.SizedLiterals;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Makes one statement's changes in a transaction, and counts them.
public final class Editor {
  /// What is counted, under the names that Neo4j's Query API uses.
  public enum Change {
    NODES_CREATED,
    NODES_DELETED,
    RELATIONSHIPS_CREATED,
    RELATIONSHIPS_DELETED,
    PROPERTIES_SET,
    LABELS_ADDED,
    LABELS_REMOVED;

    private final String label =
        Pattern.compile("_(.)")
            .matcher(name().toLowerCase(Locale.ROOT))
            .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));

    public String label() {
      return label;
    }
  }

  private final Mapping.Triples added;
  private final Mapping.Triples removed;
  private final Elements elements;
  private final Draft draft;
  private final long[] counts = new long[Change.values().length];

  /// The nodes that were deleted with their relationships left in place.
  private final List<Node> attached = new ArrayList<>();

  public Editor(Transaction transaction, QuadSink adder, QuadSink remover) {
    this.added = Mapping.Triples.into(adder);
    this.removed = Mapping.Triples.into(remover);
    this.elements = new Elements(transaction::graph);
    this.draft = elements.draft;
  }

  /// Reads the graph with the changes so far.
  public Elements elements() {
    return elements;
  }

  public long count(Change change) {
    return counts[change.ordinal()];
  }

  public Node createNode(Elements.Traits traits) {
    Node node = Mapping.newNode();
    draft.noteNew(node.term());
    return createNode(node, traits);
  }

  /// Creates a node that the graph lacks, and that may have been deleted earlier.
  public Node createNode(Node node, Elements.Traits traits) {
    if (!elements.deleted.isEmpty()) {
      elements.deleted.remove(node);
    }
    Set<Term> labels = new LinkedHashSet<>();
    traits.names().forEach(name -> labels.add(elements.label(name)));
    Mapping.addNode(node.term(), labels, present(traits.properties()), this::add);
    count(Change.NODES_CREATED, 1);
    count(Change.LABELS_ADDED, labels.size());
    return node;
  }

  public Relationship createRelationship(Node start, Node end, Elements.Traits traits) {
    Term.TripleTerm triple =
        new Term.TripleTerm(
            elements.live(start).term(),
            elements.type(traits.names().getFirst()),
            elements.live(end).term());
    Relationship first = new Relationship(triple, null);
    Map<Term, Value> properties = present(traits.properties());
    count(Change.RELATIONSHIPS_CREATED, 1);
    boolean exists = draft.contains(triple.subject(), triple.predicate(), triple.object());
    // Rows may still hold a deleted one, so its successor needs another identity.
    if (exists ? elements.reifierCount(triple) > 0 : elements.deleted.contains(first)) {
      return Mapping.addParallel(triple, properties, this::ensure);
    }
    return Mapping.addRelationship(
        triple, exists ? List.of(first) : List.of(), properties, this::ensure);
  }

  /// Sets a property, or removes it if the value is null.
  public void setProperty(Entity entity, String name, Value value) {
    setProperty(entity, elements.key(name), value, false);
  }

  /// The same for one of several that are set together. As in Neo4j, a null then counts as a change
  /// even where the entity lacks the property, if the graph has such a key.
  public void setPropertyAmongOthers(Entity entity, String name, Value value) {
    Term key = elements.key(name);
    setProperty(entity, key, value, value.isNull() && draft.knows(key));
  }

  /// Gives a key an object as it is spelled, in place of its others or, on a node, beside them.
  public void putObject(Entity entity, Term key, Term.Literal object, boolean replaces) {
    if (replaces) {
      setObject(entity, key, object, false);
    } else {
      ensure(((Node) elements.live(entity)).term(), key, object);
      count(Change.PROPERTIES_SET, 1);
    }
    if (Namespace.KEY.holds(key) && SizedLiterals.isSized(object)) {
      ensure(key, Mapping.HAS_DATATYPE, Term.Literal.string(object.datatype()));
    }
  }

  /// Removes one of the objects of a node's key, if it is still there.
  public void removeObject(Node node, Term key, Term object) {
    if (draft.contains(node.term(), key, object)) {
      remove(node.term(), key, object);
      count(Change.PROPERTIES_SET, 1);
      keep(node);
    }
  }

  /// Gives a property of a node a property of its own, or takes that away if there is no object.
  public void annotate(Term.TripleTerm property, Term key, Term.@Nullable Literal object) {
    Relationship annotated = new Relationship(property, null);
    if (object == null) {
      setObject(annotated, key, null, false);
    } else {
      ensure(property.predicate(), Mapping.HAS_ANNOTATIONS, Term.TRUE);
      putObject(annotated, key, object, true);
    }
  }

  /// Removes the properties of a node's property.
  public void removeAnnotations(Term.TripleTerm property) {
    removeHolders(new Relationship(property, null));
  }

  /// Gives a new relationship an id of the user's choice.
  public void identify(Relationship relationship, String id) {
    Term holder = Mapping.reifier(relationship);
    ensure(holder, Mapping.REIFIES, relationship.triple());
    ensure(holder, Mapping.ID, Term.Literal.string(id));
  }

  /// Removes the properties that a map has no key for.
  public void keepOnly(Entity entity, Set<String> names) {
    Set<Term> others = new LinkedHashSet<>();
    for (Term holder : elements.holders(elements.live(entity))) {
      for (Term.TripleTerm triple : draft.triples(holder, Direction.FORWARD)) {
        if (triple.object() instanceof Term.Literal && !Mapping.isReserved(triple.predicate())) {
          others.add(triple.predicate());
        }
      }
    }
    names.forEach(name -> others.remove(elements.key(name)));
    others.forEach(key -> setProperty(entity, key, Value.Null.NULL, false));
  }

  public void setLabel(Node node, String name, boolean present) {
    Term.Iri label = elements.label(name);
    if (draft.contains(elements.live(node).term(), Mapping.RDF_TYPE, label) == present) {
      return;
    }
    count(present ? Change.LABELS_ADDED : Change.LABELS_REMOVED, 1);
    if (present) {
      add(node.term(), Mapping.RDF_TYPE, label);
      if (draft.contains(node.term(), Mapping.RDF_TYPE, Mapping.NODE)) {
        remove(node.term(), Mapping.RDF_TYPE, Mapping.NODE);
      }
    } else {
      remove(node.term(), Mapping.RDF_TYPE, label);
      keep(node);
    }
  }

  public void delete(Relationship relationship) {
    if (!elements.deleted.add(relationship)) {
      return;
    }
    Term.TripleTerm triple = relationship.triple();
    removeHolders(relationship);
    if (elements.reifierCount(triple) == 0
        && draft.contains(triple.subject(), triple.predicate(), triple.object())) {
      remove(triple.subject(), triple.predicate(), triple.object());
    }
    count(Change.RELATIONSHIPS_DELETED, 1);
    keep(relationship.start());
    keep(relationship.end());
  }

  private void removeHolders(Relationship relationship) {
    Term.TripleTerm triple = relationship.triple();
    for (Term holder : elements.holders(relationship)) {
      boolean holdsOthers = draft.count(holder, Mapping.REIFIES, Direction.FORWARD) > 1;
      remove(
          holder,
          each ->
              each.object().equals(triple)
                  || (!holdsOthers && each.object() instanceof Term.Literal));
    }
  }

  /// Deletes a node. Unless they are detached, its relationships must be gone by [#finish].
  public void delete(Node node, boolean detach) {
    boolean isNew = elements.deleted.add(node);
    if (detach) {
      elements.relationships(node).forEach(this::delete);
    } else if (isNew) {
      attached.add(node);
    }
    if (isNew) {
      count(Change.NODES_DELETED, 1);
      remove(
          node.term(),
          each ->
              each.object() instanceof Term.Literal || each.predicate().equals(Mapping.RDF_TYPE));
    }
  }

  /// Throws if the statement would leave a relationship without one of its nodes.
  public void finish() {
    for (Node node : attached) {
      if (!elements.relationships(node).isEmpty()) {
        throw new StatementException(
            StatementException.Reason.CONSTRAINT,
            "The node "
                + Mapping.elementId(node)
                + " still has relationships. Delete them too, or use DETACH DELETE");
      }
    }
  }

  private void setProperty(Entity entity, Term key, Value value, boolean alwaysCounts) {
    setObject(entity, key, value.isNull() ? null : Mapping.propertyTerm(key, value), alwaysCounts);
  }

  private void setObject(Entity entity, Term key, @Nullable Term object, boolean alwaysCounts) {
    Term target = null;
    if (object != null) {
      target = entity instanceof Node node ? node.term() : Mapping.reifier((Relationship) entity);
    }
    boolean had = false;
    boolean stays = false;
    for (Term holder : elements.holders(elements.live(entity))) {
      for (Term old : draft.neighbours(holder, key, Direction.FORWARD)) {
        if (old.equals(object) && holder.equals(target)) {
          stays = true;
        } else if (old instanceof Term.Literal) {
          had = true;
          remove(holder, key, old);
        }
      }
    }
    count(Change.PROPERTIES_SET, had || object != null || alwaysCounts ? 1 : 0);
    if (object == null || target == null) {
      if (had && entity instanceof Node node) {
        keep(node);
      }
    } else if (!stays && entity instanceof Relationship relationship) {
      ensure(target, Mapping.REIFIES, relationship.triple());
      ensure(target, key, object);
    } else if (!stays) {
      add(target, key, object);
    }
  }

  /// Keeps a node in the graph that may have lost its last triple.
  private void keep(Node node) {
    if (!elements.deleted.contains(node)
        && draft.neighbours(node.term(), Mapping.RDF_TYPE, Direction.FORWARD).stream()
            .noneMatch(Term.Iri.class::isInstance)) {
      add(node.term(), Mapping.RDF_TYPE, Mapping.NODE);
    }
  }

  private void ensure(Term subject, Term predicate, Term object) {
    if (!draft.contains(subject, predicate, object)) {
      add(subject, predicate, object);
    }
  }

  /// Adds a triple that the graph lacks.
  private void add(Term subject, Term predicate, Term object) {
    added.accept(subject, predicate, object);
    draft.note(subject, predicate, object, true);
  }

  /// Removes a triple that the graph has.
  private void remove(Term subject, Term predicate, Term object) {
    removed.accept(subject, predicate, object);
    draft.note(subject, predicate, object, false);
    if (object instanceof Term.Literal
        && draft.contains(predicate, Mapping.HAS_ANNOTATIONS, Term.TRUE)) {
      removeAnnotations(new Term.TripleTerm(subject, predicate, object));
    }
  }

  private void remove(Term subject, Predicate<Term.TripleTerm> which) {
    for (Term.TripleTerm each : draft.triples(subject, Direction.FORWARD)) {
      if (which.test(each)) {
        remove(subject, each.predicate(), each.object());
      }
    }
  }

  private Map<Term, Value> present(Map<String, Value> properties) {
    Map<Term, Value> present = new HashMap<>();
    properties.forEach(
        (name, value) -> {
          if (!value.isNull()) {
            present.put(elements.key(name), value);
          }
        });
    count(Change.PROPERTIES_SET, present.size());
    return present;
  }

  private void count(Change change, long times) {
    counts[change.ordinal()] += times;
  }
}
