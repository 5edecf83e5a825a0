package dev.kindred.rpc;

import java.nio.file.Path;
import java.util.List;

/// Where a node keeps its partitions, where it listens, and how it finds the others.
///
/// @param clusterPort where Ignite's discovery listens, which is what `join` names
/// @param jobPort where Ignite's jobs arrive, or zero for any free port
/// @param dataPort where our own calls arrive, or zero for any free port
public record NodeOptions(
    Path directory,
    String host,
    int clusterPort,
    int jobPort,
    int dataPort,
    List<String> join,
    String secret) {
  /// Leaves the secret out, so that it cannot reach a log.
  @Override
  public String toString() {
    return "NodeOptions[" + host + ":" + clusterPort + "]";
  }
}
