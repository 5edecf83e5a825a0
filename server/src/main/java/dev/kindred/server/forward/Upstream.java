package dev.kindred.server.forward;

import dev.kindred.rpc.WriterAddress;
import java.util.Optional;

/// What forwarding needs of a cluster's node.
public interface Upstream {
  /// The writer that the node hears now. It never blocks.
  Optional<WriterAddress> writer();

  /// Whether what the node serves came from a writer, and not from `kindred publish`.
  boolean hasHadWriter();

  /// Throws an `UnavailableException` if the node would refuse a query. It may wait a moment.
  void requireCurrent();

  /// Blocks until the node serves every write that has been acknowledged, or throws an
  /// `UnavailableException`.
  void catchUp();

  /// The version that the node serves. It never blocks.
  long version();
}
