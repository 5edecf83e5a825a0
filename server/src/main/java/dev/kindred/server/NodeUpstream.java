package dev.kindred.server;

import dev.kindred.rpc.ClusterNode;
import dev.kindred.rpc.WriterAddress;
import dev.kindred.server.forward.Upstream;
import java.util.Optional;

/// Gives forwarding what it needs of a node.
record NodeUpstream(ClusterNode node) implements Upstream {
  /// Verifying a caller of the constructor would load [Upstream] on one machine too.
  static Upstream of(ClusterNode node) {
    return new NodeUpstream(node);
  }

  @Override
  public Optional<WriterAddress> writer() {
    return node.writer();
  }

  @Override
  public boolean hasHadWriter() {
    return node.lastReport().writer() != null;
  }

  @Override
  public void requireCurrent() {
    node.snapshot().close();
  }

  @Override
  public void catchUp() {
    node.catchUp();
  }

  @Override
  public long version() {
    return node.servedVersion();
  }
}
