package dev.kindred.server;

import dev.kindred.rpc.ClusterNode;
import dev.kindred.server.forward.Upstream;
import dev.kindred.server.forward.WriterAddress;
import java.util.Optional;

/// A node that serves what is published to it, and so is never behind a writer.
record NodeUpstream(ClusterNode node) implements Upstream {
  @Override
  public Optional<WriterAddress> writer() {
    return Optional.empty();
  }

  @Override
  public boolean hasHadWriter() {
    return false;
  }

  @Override
  public void catchUp() {}

  @Override
  public long version() {
    return node.version();
  }
}
