package dev.kindred.store;

import dev.kindred.store.graph.Graph;

/// A [Graph] whose files stay mapped until it is closed, whatever happens to the store meanwhile.
public interface Snapshot extends AutoCloseable {
  /// The quads. Snapshots of the same state return the same object.
  Graph graph();

  /// The quads as they are now, for as long as this stays open. Closing the result does nothing.
  default Snapshot unchanging() {
    Graph now = graph();
    return new Snapshot() {
      @Override
      public Graph graph() {
        return now;
      }

      @Override
      public void close() {}
    };
  }

  @Override
  void close();
}
