package dev.kindred.engine.program;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.store.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A graph whose vertices are owned by several nodes, on which steps can be run.
public interface PartitionedGraph extends Graph {
  /// One owner's share of some rows, and what came of them: null if that was too much to send.
  record Share(RowBlock rows, Segment.@Nullable Outcome outcome) {}

  /// Runs a segment on the owners of some rows, and returns once each row has had its turn.
  List<Share> migrate(Segment segment, RowBlock rows, QueryControl control);

  @Override
  default boolean isPartitioned() {
    return true;
  }
}
