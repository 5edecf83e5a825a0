package dev.kindred.gremlin.structure;

import dev.kindred.propertygraph.graph.Editor;
import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.apache.tinkerpop.gremlin.util.iterator.IteratorUtils;
import org.jspecify.annotations.Nullable;

/// One value of a vertex's key, which is one triple. Its own properties are the triple's
/// annotations.
final class KindredVertexProperty<V> implements VertexProperty<V> {
  private final KindredVertex vertex;
  private final String name;
  private final Term key;
  private final Term object;
  private @Nullable String id;

  KindredVertexProperty(KindredVertex vertex, String name, Term key, Term object) {
    this.vertex = vertex;
    this.name = name;
    this.key = key;
    this.object = object;
  }

  /// A hash of its triple.
  @Override
  public Object id() {
    if (id == null) {
      TermBuffer triple = new TermBuffer().set(triple());
      id = UUID.nameUUIDFromBytes(Arrays.copyOf(triple.bytes(), triple.length())).toString();
    }
    return id;
  }

  @Override
  public String key() {
    return name;
  }

  @Override
  @SuppressWarnings("unchecked") // The caller says what it expects.
  public @Nullable V value() {
    return (V) GremlinValues.toJava(key, object);
  }

  @Override
  public boolean isPresent() {
    return true;
  }

  @Override
  public Vertex element() {
    return vertex;
  }

  @Override
  public <U> Property<U> property(String metaName, @Nullable U value) {
    ElementHelper.validateProperty(metaName, value);
    GraphTransaction transaction = vertex.writing();
    if (!transaction.read().contains(triple())) {
      throw new IllegalStateException("VertexProperty with id " + id() + " was removed.");
    }
    if (value == null) {
      transaction.editor().annotate(triple(), transaction.read().key(metaName), null);
      return Property.empty();
    }
    KindredElement.Written written = KindredElement.Written.of(transaction, metaName, value);
    transaction.editor().annotate(triple(), written.key(), written.object());
    return view(written.stored());
  }

  @Override
  public <U> Iterator<Property<U>> properties(String... metaNames) {
    return IteratorUtils.map(
        vertex.stored(new Relationship(triple(), null), metaNames).iterator(), this::view);
  }

  private <U> Property<U> view(Surroundings.Stored stored) {
    return new KindredProperty<>(
        this, stored, () -> vertex.graph.writing().editor().annotate(triple(), stored.key(), null));
  }

  private Term.TripleTerm triple() {
    return new Term.TripleTerm(vertex.node().term(), key, object);
  }

  @Override
  public void remove() {
    Editor editor = vertex.graph.writing().editor();
    editor.removeAnnotations(triple());
    editor.removeObject(vertex.node(), key, object);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return ElementHelper.areEqual((Element) this, other);
  }

  @Override
  public int hashCode() {
    return id().hashCode();
  }

  @Override
  public String toString() {
    return StringFactory.propertyString(this);
  }
}
