package dev.kindred.rpc;

import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/// A store that has taken the place of whatever a cluster served, and is its writer.
final class WrittenStore implements AutoCloseable {
  /// What its delta takes.
  static final int DELTA_QUADS = 2000;

  private final TestCluster cluster;
  private final TestStore store;
  private ClusterWriter writer;

  /// Closing this closes the store too. The seed chooses the partitions and backups.
  WrittenStore(TestCluster cluster, TestStore store, int seed) throws IOException {
    this.cluster = cluster;
    this.store = store;
    store.reopen(DELTA_QUADS);
    cluster.publish(store, 3 + seed % 5, seed / 2 % 2);
    this.writer = cluster.startWriter(store.database());
  }

  TestStore store() {
    return store;
  }

  /// Stops the writer, reads the store from its disk again, and starts another.
  void restart() {
    writer.close();
    store.reopen(DELTA_QUADS);
    writer = cluster.startWriter(store.database());
  }

  /// Compacts the store, and waits until every node serves another generation.
  void compact() throws InterruptedException {
    List<Long> before = generations();
    store.database().store().compact();
    TestCluster.await(() -> generations().stream().noneMatch(before::contains));
  }

  /// The generation that each node serves.
  List<Long> generations() {
    return IntStream.range(0, Readers.NODES)
        .mapToObj(node -> cluster.node(node).lastReport().generation())
        .toList();
  }

  @Override
  public void close() {
    writer.close();
    store.close();
  }
}
