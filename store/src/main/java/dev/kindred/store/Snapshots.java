package dev.kindred.store;

import java.nio.file.Path;

/// Gives the states of a graph: a store's, or those that have been published to a cluster.
public interface Snapshots extends AutoCloseable {
  /// The newest state, which the caller must close.
  Snapshot snapshot();

  /// The `Graph.version` of the newest state.
  long version();

  /// The folder in which this machine keeps it.
  Path directory();

  /// The bytes of its data in that folder.
  long bytes();

  /// The store through which it is changed, or a [KindredException] that says why there is none.
  Store writable();

  @Override
  void close();
}
