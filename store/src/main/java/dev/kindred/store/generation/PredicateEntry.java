package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;

/// A predicate's entry in the directory of the edges file.
///
/// @param triples its distinct pairs of subject and object
record PredicateEntry(int flags, long triples, StoredAdjacency forward, StoredAdjacency backward) {
  static PredicateEntry read(RecordReader record) {
    int flags = record.count();
    boolean hasGraphs = (flags & Layout.IN_NAMED_GRAPH) != 0;
    return new PredicateEntry(
        flags,
        record.number(),
        StoredAdjacency.read(record, hasGraphs),
        StoredAdjacency.read(record, hasGraphs));
  }

  Adjacency adjacency(Direction direction, GraphScope scope) {
    StoredAdjacency stored = direction == Direction.FORWARD ? forward : backward;
    PackedColumn graphs = stored.lists.graphs();
    if (graphs == null || graphs.width() == 0) {
      long onlyGraph = graphs == null ? Dictionary.NONE : graphs.base();
      return scope.includes(onlyGraph) ? stored : EmptyGraph.NO_EDGES;
    }
    boolean inDefault = (flags & Layout.IN_DEFAULT_GRAPH) != 0;
    long[] named = scope.named();
    if (named != null && named.length == 0 && !(inDefault && scope.defaultGraph())) {
      return EmptyGraph.NO_EDGES;
    }
    if (named != null || (inDefault && !scope.defaultGraph())) {
      return new ScopedAdjacency(stored, scope, false, stored.edgeCount());
    }
    boolean merges = scope.merged() && triples < stored.edgeCount();
    return merges ? new ScopedAdjacency(stored, scope, true, triples) : stored;
  }
}
