package dev.kindred.rpc.wire;

/// What can be asked of a node. Each message starts with one of these and a generation.
public enum Call {
  /// Answers a read of some partitions.
  READ,
  /// Says what the node holds, and gives its standing.
  STATUS,
  /// Takes a chunk of a file.
  PUT,
  /// Gives a chunk of a file.
  GET,
  /// Drops a generation whose publishing has failed.
  ABANDON,
  /// Takes the cost model's prices.
  PRICES,
  /// Gives the node's standing, and may bring a writer's heartbeat.
  STANDING,
  /// Asks the node to take no more from writers of earlier terms.
  CLAIM,
  /// Takes a piece of a journal.
  APPEND,
  /// Gives a piece of the node's journal.
  JOURNAL,
  /// Takes a roster.
  ROSTER,
  /// Describes the cluster, in JSON.
  REPORT;

  public Encoder about(long generation) {
    return new Encoder().choice(this).number(generation);
  }
}
