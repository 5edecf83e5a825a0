package dev.kindred.propertygraph.graph;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.QuadSink;
import dev.kindred.store.Transaction;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.term.Term;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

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

    public String label() {
      return Pattern.compile("_(.)")
          .matcher(name().toLowerCase(Locale.ROOT))
          .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
    }
  }

  private final Transaction transaction;
  private final Mapping.Triples added;
  private final Mapping.Triples removed;
  private final Set<Entity> deleted = new HashSet<>();
  private final Map<Change, Long> counts = new EnumMap<>(Change.class);
  private Schema schema;

  public Editor(Transaction transaction, QuadSink adder, QuadSink remover) {
    this.transaction = transaction;
    this.added = Mapping.Triples.into(adder);
    this.removed = Mapping.Triples.into(remover);
    this.schema = new Schema(transaction.graph());
  }

  /// The graph with the changes so far.
  public PropertyGraph graph() {
    return new PropertyGraph(transaction.graph(), schema, deleted);
  }

  /// As [#graph], with a schema that is of that very graph, as plans need.
  public PropertyGraph graphToPlanOn() {
    if (transaction.graph().version() != schema.graph().version()) {
      schema = new Schema(transaction.graph());
    }
    return graph();
  }

  public Map<Change, Long> counts() {
    return counts;
  }

  public Node createNode(List<String> labels, Fields properties) {
    Node node = Mapping.newNode();
    Mapping.addNode(
        node.term(),
        labels.stream().map(schema.labels()::iri).toList(),
        present(properties),
        added);
    count(Change.NODES_CREATED, 1);
    count(Change.LABELS_ADDED, labels.stream().distinct().count());
    return node;
  }

  public Relationship createRelationship(Node start, String type, Node end, Fields properties) {
    PropertyGraph graph = graph();
    Term.TripleTerm triple =
        new Term.TripleTerm(
            graph.live(start).term(), schema.types().iri(type), graph.live(end).term());
    List<Relationship> existing = graph.existing(triple);
    count(Change.RELATIONSHIPS_CREATED, 1);
    // Rows may still hold a deleted one, so its successor needs another identity.
    return existing.isEmpty() && deleted.contains(new Relationship(triple, null))
        ? Mapping.addParallel(triple, present(properties), added)
        : Mapping.addRelationship(triple, existing, present(properties), added);
  }

  /// Sets a property, or removes it if the value is null.
  public void setProperty(Entity entity, String name, Value value) {
    PropertyGraph graph = graph();
    Term key = schema.keys().iri(name);
    Term object = value.isNull() ? null : Mapping.propertyTerm(key, value);
    count(Change.PROPERTIES_SET, graph.property(entity, name).isNull() && object == null ? 0 : 1);
    for (Term holder : graph.holderTerms(entity)) {
      graph.terms(holder, key, Direction.FORWARD).stream()
          .filter(Term.Literal.class::isInstance)
          .forEach(old -> removed.accept(holder, key, old));
    }
    switch (entity) {
      case Node node when object == null -> keep(node);
      case Node node -> added.accept(node.term(), key, Objects.requireNonNull(object));
      case Relationship relationship when object != null -> {
        added.accept(Mapping.reifier(relationship), Mapping.REIFIES, relationship.triple());
        added.accept(Mapping.reifier(relationship), key, object);
      }
      case Relationship _ -> {}
    }
  }

  public void setLabel(Node node, String name, boolean present) {
    Term.Iri label = schema.labels().iri(name);
    if (graph().classes(node).contains(label) == present) {
      return;
    }
    count(present ? Change.LABELS_ADDED : Change.LABELS_REMOVED, 1);
    (present ? added : removed).accept(node.term(), Mapping.RDF_TYPE, label);
    if (present) {
      removed.accept(node.term(), Mapping.RDF_TYPE, Mapping.NODE);
    } else {
      keep(node);
    }
  }

  public void delete(Relationship relationship) {
    if (deleted.contains(relationship)) {
      return;
    }
    PropertyGraph graph = graph();
    Term.TripleTerm triple = relationship.triple();
    if (graph.relationships(triple).size() == 1) {
      removed.accept(triple.subject(), triple.predicate(), triple.object());
    }
    for (Term holder : graph.holderTerms(relationship)) {
      boolean holdsOthers = graph.terms(holder, Mapping.REIFIES, Direction.FORWARD).size() > 1;
      remove(
          graph,
          holder,
          each ->
              each.object().equals(triple)
                  || (!holdsOthers && each.object() instanceof Term.Literal));
    }
    deleted.add(relationship);
    count(Change.RELATIONSHIPS_DELETED, 1);
    keep(graph, relationship.start());
    keep(graph, relationship.end());
  }

  /// Deletes a node. Unless they are detached, its relationships must be gone by [#finish].
  public void delete(Node node, boolean detach) {
    count(Change.NODES_DELETED, deleted.add(node) ? 1 : 0);
    if (detach) {
      graph().relationships(node).forEach(this::delete);
    }
    remove(
        graph(),
        node.term(),
        each -> each.object() instanceof Term.Literal || each.predicate().equals(Mapping.RDF_TYPE));
  }

  /// Throws if the statement would leave a relationship without one of its nodes.
  public void finish() {
    for (Entity entity : deleted) {
      if (entity instanceof Node node && !graph().relationships(node).isEmpty()) {
        throw new StatementException(
            StatementException.Reason.CONSTRAINT,
            "The node "
                + Mapping.elementId(node)
                + " still has relationships. Delete them too, or use DETACH DELETE");
      }
    }
  }

  private void keep(Node node) {
    keep(graph(), node);
  }

  /// Keeps a node in the graph that may have lost its last triple.
  private void keep(PropertyGraph graph, Node node) {
    if (!deleted.contains(node) && graph.classes(node).isEmpty()) {
      added.accept(node.term(), Mapping.RDF_TYPE, Mapping.NODE);
    }
  }

  private void remove(PropertyGraph graph, Term subject, Predicate<Term.TripleTerm> which) {
    graph.triples(subject, Direction.FORWARD).stream()
        .filter(which)
        .forEach(each -> removed.accept(subject, each.predicate(), each.object()));
  }

  private Map<Term, Value> present(Fields properties) {
    Map<Term, Value> present = new HashMap<>();
    properties
        .values()
        .forEach(
            (name, value) -> {
              if (!value.isNull()) {
                present.put(schema.keys().iri(name), value);
              }
            });
    count(Change.PROPERTIES_SET, present.size());
    return present;
  }

  private void count(Change change, long times) {
    counts.merge(change, times, Long::sum);
  }
}
