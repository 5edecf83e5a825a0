package dev.kindred.rpc;

/// A server's part in a cluster: a node, or the writer.
public interface ClusterRole {
  /// The cluster as it was a moment ago. It never waits.
  Report lastReport();
}
