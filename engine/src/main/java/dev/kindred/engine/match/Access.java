package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;

/// A `Hop` with its variables turned into slots. A slot of [#CONSTANT] means that the id is given.
public record Access(
    int source,
    long sourceId,
    int predicate,
    long predicateId,
    int target,
    long targetId,
    Direction direction,
    GraphScope scope) {
  public static final int CONSTANT = -1;

  Adjacency adjacency(Graph graph, Batch batch, int row) {
    return graph.adjacency(predicateOf(batch, row), direction, scope);
  }

  long predicateOf(Batch batch, int row) {
    return predicate == CONSTANT ? predicateId : batch.column(predicate)[row];
  }
}
