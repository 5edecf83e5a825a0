package dev.kindred.engine.program;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A graph whose vertices are owned by several nodes, on which steps can be run.
public interface PartitionedGraph extends Graph {
  /// One owner's share of some rows, and what came of them: null if the sender must run them
  /// itself.
  record Share(RowBlock rows, Segment.@Nullable Outcome outcome) {}

  /// The partitions of a graph that has some, without any delta that lies over them.
  static PartitionedGraph under(Graph state) {
    return (PartitionedGraph) (state instanceof DeltaGraph delta ? delta.stored() : state);
  }

  /// Runs a segment on the owners of some rows, and returns once each row has had its turn.
  ///
  /// @param state this graph, or a delta that lies over it
  List<Share> migrate(Graph state, Segment segment, RowBlock rows, QueryControl control);

  /// So many consecutive ids, from any multiple of that on, have one owner.
  int blockSize();

  @Override
  default boolean isPartitioned() {
    return true;
  }
}
