package dev.kindred.sparql.embedded;

import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.graph.Dictionary;
import org.apache.jena.graph.GraphEventManager;
import org.apache.jena.graph.GraphListener;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.graph.impl.SimpleEventManager;
import org.apache.jena.sparql.core.GraphView;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.util.iterator.ExtendedIterator;

/// One of a dataset's graphs, or their union. Views of the same graph share their listeners.
final class StoreGraph extends GraphView {
  private final StoreDataset dataset;
  private final Node name;

  /// Serves until something listens to the graph, so that graphs without listeners cost nothing.
  private final GraphEventManager unheard =
      new SimpleEventManager() {
        @Override
        public GraphEventManager register(GraphListener listener) {
          return dataset
              .shared()
              .listened()
              .computeIfAbsent(name, _ -> new SimpleEventManager())
              .register(listener);
        }
      };

  StoreGraph(StoreDataset dataset, Node name) {
    super(dataset, name);
    this.dataset = dataset;
    this.name = Quad.isDefaultGraph(name) ? Quad.defaultGraphIRI : name;
  }

  Node name() {
    return name;
  }

  @Override
  public GraphEventManager getEventManager() {
    return dataset.shared().listened().getOrDefault(name, unheard);
  }

  @Override
  protected ExtendedIterator<Triple> graphBaseFind(Node subject, Node predicate, Node object) {
    return dataset.triples(terms -> QuadView.scope(name, terms), subject, predicate, object);
  }

  @Override
  protected int graphBaseSize() {
    if (isUnionGraph()) {
      return super.graphBaseSize();
    }
    return Math.toIntExact(
        dataset.inspect(
            graph -> {
              if (isDefaultGraph()) {
                return graph.tripleCount(Dictionary.NONE);
              }
              long id = graph.dictionary().find(JenaTerms.toTerm(name));
              return id == Dictionary.NONE ? 0 : graph.tripleCount(id);
            }));
  }

  @Override
  public boolean isEmpty() {
    return !contains(Node.ANY, Node.ANY, Node.ANY);
  }

  /// Jena's own view gives the default graph's name as null, which is the wildcard for all graphs.
  @Override
  public void remove(Node subject, Node predicate, Node object) {
    if (getEventManager().listening()) {
      CompoundCall.run(() -> super.remove(subject, predicate, object));
    } else {
      dataset.deleteAny(name, subject, predicate, object);
    }
  }
}
