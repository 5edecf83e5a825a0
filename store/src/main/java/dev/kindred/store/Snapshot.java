package dev.kindred.store;

import dev.kindred.store.graph.Graph;

/// A [Graph] whose files stay mapped until it is closed, whatever happens to the store meanwhile.
public interface Snapshot extends AutoCloseable {
  /// The quads. Snapshots of the same state return the same object.
  Graph graph();

  @Override
  void close();
}
