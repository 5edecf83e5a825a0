package dev.kindred.gremlin.structure;

import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.UUID;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.VertexProperty;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.jspecify.annotations.Nullable;

/// One value of a vertex's key, which is one triple.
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
      TermBuffer triple =
          new TermBuffer().set(new Term.TripleTerm(vertex.node().term(), key, object));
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
  public <U> Property<U> property(String metaKey, U value) {
    throw VertexProperty.Exceptions.metaPropertiesNotSupported();
  }

  @Override
  public <U> Iterator<Property<U>> properties(String... metaKeys) {
    return Collections.emptyIterator();
  }

  @Override
  public void remove() {
    vertex.graph.writing().editor().removeObject(vertex.node(), key, object);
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
