package dev.kindred.gremlin.structure;

import dev.kindred.propertygraph.graph.Surroundings;
import dev.kindred.propertygraph.value.Value.Entity;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.tinkerpop.gremlin.structure.Element;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.ElementHelper;
import org.jspecify.annotations.Nullable;

/// A vertex or an edge. It holds only its identity, and reads the rest in the transaction that is
/// current when it is asked.
abstract sealed class KindredElement implements Element permits KindredVertex, KindredEdge {
  final KindredGraph graph;

  KindredElement(KindredGraph graph) {
    this.graph = graph;
  }

  /// A property that is about to be written. Making it checks its name and its value.
  record Written(String name, Term key, Term.Literal object) {
    static Written of(GraphTransaction transaction, String name, Object value) {
      Term key = transaction.read().key(name);
      Term.Literal object = GremlinValues.toTerm(key, value);
      TermBuffer spelledKey = new TermBuffer().set(key);
      transaction
          .graph()
          .limits()
          .requireWithinLimits(spelledKey, spelledKey, new TermBuffer().set(object), null);
      return new Written(name, key, object);
    }

    Surroundings.Stored stored() {
      return new Surroundings.Stored(name, key, List.of(object));
    }

    /// Those among the arguments of a new element, so that it is not made if one is refused.
    static List<Written> all(GraphTransaction transaction, @Nullable Object[] keyValues) {
      List<Written> all = new ArrayList<>();
      for (int index = 0; index < keyValues.length; index += 2) {
        Object value = keyValues[index + 1];
        if (keyValues[index] instanceof String name) {
          ElementHelper.validateProperty(name, value);
          if (value != null) {
            all.add(of(transaction, name, value));
          }
        }
      }
      return all;
    }
  }

  abstract Entity entity();

  /// Whether the graph still has it.
  abstract boolean exists(Surroundings surroundings);

  @Override
  public KindredGraph graph() {
    return graph;
  }

  /// The transaction in which to change it, which another may have removed it before.
  GraphTransaction writing() {
    GraphTransaction transaction = graph.writing();
    if (!exists(transaction.read())) {
      throw new IllegalStateException(
          (this instanceof Vertex ? "Vertex" : "Edge") + " with id " + id() + " was removed.");
    }
    return transaction;
  }

  List<Surroundings.Stored> stored(Entity entity, @Nullable String[] names) {
    Surroundings surroundings = graph.current().read();
    return names.length == 0
        ? surroundings.properties(entity)
        : surroundings.properties(entity, present(names));
  }

  /// Some names, once each. A null among them names nothing.
  static Set<String> present(@Nullable String[] names) {
    Set<String> present = new LinkedHashSet<>();
    for (String name : names) {
      if (name != null) {
        present.add(name);
      }
    }
    return present;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof KindredElement element
        ? entity().equals(element.entity())
        : ElementHelper.areEqual(this, other);
  }

  @Override
  public final int hashCode() {
    return id().hashCode();
  }
}
