package dev.kindred.store;

import dev.kindred.store.graph.Graph;

/// A [Graph] whose files stay mapped until it is closed, whatever happens to the store meanwhile.
public interface Snapshot extends AutoCloseable {
  /// The quads. Snapshots of the same state return the same object.
  Graph graph();

  /// The quads as they are now, for as long as this stays open. Closing the result does nothing.
  default Snapshot unchanging() {
    return of(graph());
  }

  /// A graph that something else keeps readable. Closing the result does nothing.
  static Snapshot of(Graph graph) {
    return new Snapshot() {
      @Override
      public Graph graph() {
        return graph;
      }

      @Override
      public void close() {}
    };
  }

  @Override
  void close();
}
