package dev.kindred.gremlin.structure;

import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.term.TermCheck;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/// A relationship as an edge.
public final class KindredEdge extends KindredElement implements Edge {
  private final Relationship relationship;

  /// Whether a user may have chosen its id, which must then be read.
  private final boolean mayHaveChosenId;

  private @Nullable Object id;
  private @Nullable String label;

  KindredEdge(KindredGraph graph, Relationship relationship, boolean mayHaveChosenId) {
    super(graph);
    this.relationship = relationship;
    this.mayHaveChosenId = mayHaveChosenId;
  }

  static KindredEdge create(KindredVertex start, String type, Vertex end, Object[] keyValues) {
    ElementHelper.validateLabel(type);
    ElementHelper.legalPropertyKeyValueArray(keyValues);
    GraphTransaction transaction = start.writing();
    Node target =
        (end instanceof KindredVertex own
                ? Optional.of(own.node()).filter(transaction.read()::exists)
                : transaction.findNode(end))
            .orElseThrow(() -> new IllegalStateException("There is no vertex with id " + end.id()));
    List<Written> properties = Written.all(transaction, keyValues);
    Optional<String> chosen =
        ElementHelper.getIdValue(keyValues).map(id -> unused(transaction, id));
    Editor editor = transaction.editor();
    Relationship relationship =
        editor.createRelationship(
            start.node(), target, new Elements.Traits(List.of(type), Map.of()));
    chosen.ifPresent(id -> editor.identify(relationship, id));
    properties.forEach(each -> editor.putObject(relationship, each.key(), each.object(), true));
    KindredEdge edge = new KindredEdge(start.graph, relationship, false);
    edge.id = chosen.map(Ids::typed).orElse(null);
    edge.label = type;
    return edge;
  }

  private static String unused(GraphTransaction transaction, Object id) {
    if (!Ids.isAllowed(id)) {
      throw Edge.Exceptions.userSuppliedIdsOfThisTypeNotSupported();
    }
    String text = Objects.requireNonNull(Ids.text(id));
    TermCheck.requireUnicode(text);
    if (!transaction.findRelationships(id).isEmpty()) {
      throw Graph.Exceptions.edgeWithIdAlreadyExists(id);
    }
    return text;
  }

  public Relationship relationship() {
    return relationship;
  }

  @Override
  Entity entity() {
    return relationship;
  }

  @Override
  boolean exists(Surroundings surroundings) {
    return !surroundings.isDeleted(relationship) && surroundings.exists(relationship);
  }

  @Override
  public Object id() {
    if (id == null) {
      Optional<String> chosen =
          mayHaveChosenId ? graph.current().read().id(relationship) : Optional.empty();
      id = chosen.map(Ids::typed).orElseGet(() -> Ids.ofEdge(relationship));
    }
    return id;
  }

  @Override
  public String label() {
    if (label == null) {
      label = graph.current().read().type(relationship);
    }
    return label;
  }

  @Override
  public Vertex outVertex() {
    return new KindredVertex(graph, relationship.start());
  }

  @Override
  public Vertex inVertex() {
    return new KindredVertex(graph, relationship.end());
  }

  @Override
  public Iterator<Vertex> vertices(Direction direction) {
    return switch (direction) {
      case OUT -> IteratorUtils.of(outVertex());
      case IN -> IteratorUtils.of(inVertex());
      case BOTH -> IteratorUtils.of(outVertex(), inVertex());
    };
  }

  @Override
  public <V> Property<V> property(String name, @Nullable V value) {
    ElementHelper.validateProperty(name, value);
    GraphTransaction transaction = writing();
    if (value == null) {
      transaction.editor().setProperty(relationship, name, Value.Null.NULL);
      return Property.empty();
    }
    Written written = Written.of(transaction, name, value);
    transaction.editor().putObject(relationship, written.key(), written.object(), true);
    return view(written.stored());
  }

  @Override
  public <V> Iterator<Property<V>> properties(String... names) {
    return IteratorUtils.map(stored(relationship, names).iterator(), this::view);
  }

  private <V> Property<V> view(Surroundings.Stored stored) {
    return new KindredProperty<>(
        this,
        stored,
        () -> {
          GraphTransaction transaction = graph.writing();
          if (exists(transaction.read())) {
            transaction.editor().setProperty(relationship, stored.name(), Value.Null.NULL);
          }
        });
  }

  @Override
  public void remove() {
    GraphTransaction transaction = graph.writing();
    if (exists(transaction.read())) {
      // A traversal may still give it as a result.
      Object _ = id();
      transaction.editor().delete(relationship);
    }
  }

  @Override
  public String toString() {
    return StringFactory.edgeString(this);
  }
}
