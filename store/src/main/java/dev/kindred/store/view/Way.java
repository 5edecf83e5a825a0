package dev.kindred.store.view;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;

/// A predicate, and the direction in which its edges are followed.
public record Way(long predicate, Direction direction) {
  public Way reverse() {
    return new Way(predicate, direction.reverse());
  }

  /// Its edges in the default graph.
  public Adjacency edges(Graph graph) {
    return graph.adjacency(predicate, direction, GraphScope.DEFAULT);
  }
}
