package dev.kindred.gremlin.structure;

import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Elements;
import dev.kindred.propertygraph.graph.Namespace;
import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermCheck;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.tinkerpop.gremlin.structure.Direction;
import org.apache.tinkerpop.gremlin.structure.Edge;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/// A node as a vertex.
public final class KindredVertex extends KindredElement implements Vertex {
  /// What stands between the labels of a node that has several.
  public static final String LABEL_SEPARATOR = "::";

  private final Node node;
  private @Nullable Object id;
  private @Nullable String label;

  KindredVertex(KindredGraph graph, Node node) {
    super(graph);
    this.node = node;
  }

  static KindredVertex create(KindredGraph graph, Object[] keyValues) {
    ElementHelper.legalPropertyKeyValueArray(keyValues);
    Elements.Traits traits =
        new Elements.Traits(
            labels(ElementHelper.getLabelValue(keyValues).orElse(DEFAULT_LABEL)), Map.of());
    GraphTransaction transaction = graph.writing();
    List<Written> properties = Written.all(transaction, keyValues);
    Editor editor = transaction.editor();
    Node node =
        ElementHelper.getIdValue(keyValues)
            .map(id -> editor.createNode(unused(transaction, id), traits))
            .orElseGet(() -> editor.createNode(traits));
    properties.forEach(each -> editor.putObject(node, each.key(), each.object(), false));
    return new KindredVertex(graph, node);
  }

  private static List<String> labels(String label) {
    List<String> labels = List.of(label.split(LABEL_SEPARATOR, -1));
    labels.forEach(ElementHelper::validateLabel);
    return label.equals(DEFAULT_LABEL) ? List.of() : labels;
  }

  private static Node unused(GraphTransaction transaction, Object id) {
    if (!Ids.isAllowed(id)) {
      throw Vertex.Exceptions.userSuppliedIdsOfThisTypeNotSupported();
    }
    Node node = Ids.node(Objects.requireNonNull(Ids.text(id)));
    if (node.term() instanceof Term.Iri(String iri)
        && (!TermCheck.isIri(iri)
            || (iri.startsWith("urn:kindred:") && !Namespace.NODE.holds(node.term())))) {
      throw new IllegalArgumentException(
          "The id " + id + " reads as an IRI, and is not one that a vertex can have");
    }
    if (transaction.findNode(id).isPresent()) {
      throw Graph.Exceptions.vertexWithIdAlreadyExists(id);
    }
    return node;
  }

  public Node node() {
    return node;
  }

  @Override
  Entity entity() {
    return node;
  }

  @Override
  boolean exists(Surroundings surroundings) {
    return surroundings.exists(node);
  }

  @Override
  public Object id() {
    if (id == null) {
      id = Ids.ofVertex(node.term());
    }
    return id;
  }

  @Override
  public String label() {
    if (label == null) {
      label = label(graph.current().read().labels(node));
    }
    return label;
  }

  /// The one label of a node that has some labels, which are in order.
  public static String label(List<String> labels) {
    return labels.isEmpty()
        ? DEFAULT_LABEL
        : labels.size() == 1 ? labels.getFirst() : String.join(LABEL_SEPARATOR, labels);
  }

  @Override
  public Edge addEdge(String type, @Nullable Vertex end, Object... keyValues) {
    if (end == null) {
      throw Graph.Exceptions.argumentCanNotBeNull("inVertex");
    }
    return KindredEdge.create(this, type, end, keyValues);
  }

  @Override
  public <V> VertexProperty<V> property(
      VertexProperty.Cardinality cardinality, String name, @Nullable V value, Object... keyValues) {
    ElementHelper.legalPropertyKeyValueArray(keyValues);
    ElementHelper.validateProperty(name, value);
    if (ElementHelper.getIdValue(keyValues).isPresent()) {
      throw VertexProperty.Exceptions.userSuppliedIdsNotSupported();
    }
    GraphTransaction transaction = writing();
    boolean replaces = cardinality == VertexProperty.Cardinality.single;
    if (value == null) {
      if (replaces) {
        transaction.editor().setProperty(node, name, Value.Null.NULL);
      }
      return VertexProperty.empty();
    }
    Written written = Written.of(transaction, name, value);
    if (cardinality == VertexProperty.Cardinality.list
        && stored(node, new String[] {name}).stream()
            .anyMatch(each -> each.objects().contains(written.object()))) {
      throw VertexProperty.Exceptions.identicalMultiPropertiesNotSupported();
    }
    List<Written> annotations = Written.all(transaction, keyValues);
    Term.TripleTerm triple = new Term.TripleTerm(node.term(), written.key(), written.object());
    Editor editor = transaction.editor();
    if (replaces) {
      editor.removeAnnotations(triple);
    }
    editor.putObject(node, written.key(), written.object(), replaces);
    annotations.forEach(each -> editor.annotate(triple, each.key(), each.object()));
    return new KindredVertexProperty<>(this, name, written.key(), written.object());
  }

  @Override
  public <V> Iterator<VertexProperty<V>> properties(String... names) {
    List<VertexProperty<V>> properties = new ArrayList<>();
    for (Surroundings.Stored stored : stored(node, names)) {
      for (Term object : stored.objects()) {
        properties.add(new KindredVertexProperty<>(this, stored.name(), stored.key(), object));
      }
    }
    return properties.iterator();
  }

  @Override
  public Iterator<Edge> edges(Direction direction, String... types) {
    GraphTransaction transaction = graph.current();
    return IteratorUtils.map(relationships(direction, types), transaction::edge);
  }

  @Override
  public Iterator<Vertex> vertices(Direction direction, String... types) {
    return IteratorUtils.map(
        relationships(direction, types), each -> new KindredVertex(graph, each.beyond(node)));
  }

  /// In both directions a loop comes twice.
  private Iterator<Relationship> relationships(Direction direction, String[] types) {
    Surroundings surroundings = graph.current().read();
    Set<String> names = present(types);
    List<Relationship> all = new ArrayList<>();
    if (names.isEmpty() && types.length > 0) {
      return all.iterator();
    }
    if (direction != Direction.IN) {
      all.addAll(
          surroundings.relationships(node, dev.kindred.store.graph.Direction.FORWARD, names));
    }
    if (direction != Direction.OUT) {
      all.addAll(
          surroundings.relationships(node, dev.kindred.store.graph.Direction.BACKWARD, names));
    }
    return all.iterator();
  }

  @Override
  public void remove() {
    GraphTransaction transaction = graph.writing();
    if (exists(transaction.read())) {
      // A traversal may still give it as a result.
      String _ = label();
      transaction.editor().delete(node, true);
    }
  }

  @Override
  public String toString() {
    return StringFactory.vertexString(this);
  }
}
