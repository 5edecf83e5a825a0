package dev.kindred.gremlin.structure;

import dev.kindred.propertygraph.graph.Surroundings;
import java.util.ArrayList;
import java.util.List;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Property;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.apache.tinkerpop.gremlin.structure.util.StringFactory;
import org.jspecify.annotations.Nullable;

/// A property of an edge or of a vertex's property. Where RDF gives its key several values, they
/// are one list.
final class KindredProperty<V> implements Property<V> {
  private final Element owner;
  private final Surroundings.Stored stored;
  private final Runnable remover;

  KindredProperty(Element owner, Surroundings.Stored stored, Runnable remover) {
    this.remover = remover;
    this.owner = owner;
    this.stored = stored;
  }

  @Override
  public String key() {
    return stored.name();
  }

  @Override
  @SuppressWarnings("unchecked") // The caller says what it expects.
  public @Nullable V value() {
    List<@Nullable Object> values = new ArrayList<>(1);
    stored.objects().forEach(object -> values.add(GremlinValues.toJava(stored.key(), object)));
    return (V) (values.size() == 1 ? values.getFirst() : values);
  }

  @Override
  public boolean isPresent() {
    return true;
  }

  @Override
  public Element element() {
    return owner;
  }

  @Override
  public void remove() {
    remover.run();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return ElementHelper.areEqual(this, other);
  }

  @Override
  public int hashCode() {
    return ElementHelper.hashCode(this);
  }

  @Override
  public String toString() {
    return StringFactory.propertyString(this);
  }
}
