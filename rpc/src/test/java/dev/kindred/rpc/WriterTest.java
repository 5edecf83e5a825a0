package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.sparql.testing.TestStore;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.file.PathUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// A writer and three nodes, which come and go.
class WriterTest {
  private static final String ALL = "SELECT * { ?a :next ?b . ?b :value ?v }";

  @TempDir Path folder;

  private final TestStore store =
      TestStore.of(
          IntStream.range(0, 200)
              .mapToObj(
                  node -> ":n%d :value %d ; :next :n%d .".formatted(node, node, (node + 1) % 200))
              .collect(Collectors.joining("\n")));

  private int writes;

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void commitsReachEveryNodeThroughCompactionsAndRestarts() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 3)) {
      cluster.publish(store, 8, 1);
      write();
      long generation;
      try (ClusterWriter _ = cluster.startWriter(store.database())) {
        assertSame(cluster, 0, 1, 2);
        Report before = cluster.node(1).report();
        write();
        assertSame(cluster, 0, 1, 2);
        assertThat(cluster.node(1).report().version()).isEqualTo(before.version() + 1);
        assertThat(before.partitions()).isEqualTo(8);
        assertThatThrownBy(() -> cluster.publish(store, 8, 1)).hasMessageContaining("has a writer");

        // The node that the writer was given misses a commit and a whole generation.
        cluster.stop(0);
        write();
        store.database().store().compact();
        TestCluster.await(
            () -> {
              write();
              assertSame(cluster, 1, 2);
              return cluster.node(1).report().generation() > before.generation();
            });
        generation = cluster.node(1).report().generation();
        write();
      }
      cluster.start(0);
      assertSame(cluster, 0, 1, 2);

      store.reopen(100_000);
      write();
      try (ClusterWriter _ = cluster.startWriter(store.database())) {
        assertSame(cluster, 0, 1, 2);
        assertThat(cluster.node(0).report().generation()).isEqualTo(generation);
      }
      store.reopen(50);
      try (ClusterWriter _ = cluster.startWriter(store.database())) {
        // That is too much for a delta, so it is acknowledged as a generation.
        store.update("INSERT { ?a :next ?a } WHERE { ?a :value ?v }");
        assertSame(cluster, 0, 1, 2);
        assertThat(cluster.node(0).report().generation()).isGreaterThan(generation);
        write();
      }
      cluster.awaitSettled();
      cluster.close();
      cluster.start(0);
      assertThat(cluster.node(0).trouble().orElseThrow())
          .contains("Only 1 of the cluster's 3 members");
      assertThatThrownBy(() -> cluster.rows(0, ALL, null)).isInstanceOf(UnavailableException.class);
      cluster.start(2);
      TestCluster.await(() -> cluster.node(0).trouble().isEmpty());
      assertSame(cluster, 0, 2);

      // A writer that hears no node does not go on saying that they answer.
      try (ClusterWriter writer = cluster.startWriter(store.database())) {
        TestCluster.await(
            () -> writer.lastReport().members().stream().anyMatch(Report.Member::answers));
        cluster.close();
        TestCluster.await(
            () -> writer.lastReport().members().stream().noneMatch(Report.Member::answers));
        assertThat(writer.lastReport().members()).isNotEmpty();
      }
    }
  }

  @Test
  void aClusterOfTwoReadsWithOneNodeAndWritesWithBoth() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 0);
        TestStore other = TestStore.of(":a :next :a ; :value 1 .")) {
      // In this order each starts a cluster of its own, and they have to find each other.
      cluster.start(1);
      cluster.start(0);
      assertThat(cluster.node(0).report().members()).hasSize(1);
      cluster.awaitSettled();
      TestCluster.await(
          () ->
              cluster.node(0).roster().members().size() == 2
                  && !cluster.node(0).roster().isChanging());
      cluster.publish(store, 4, 1);
      try (ClusterWriter writer = cluster.startWriter(store.database())) {
        write();
        cluster.stop(1);
        TestCluster.await(
            () -> writer.trouble().filter(cause -> cause.contains("Only 1")).isPresent());
        List<String> before = store.rows(ALL);
        assertThatThrownBy(this::write)
            .isInstanceOf(UnavailableException.class)
            .hasMessageContainingAll("majority", "Only 1 of the cluster's 2 members");
        assertThat(store.rows(ALL)).isEqualTo(before);
        cluster.node(0).catchUp();
        assertSame(cluster, 0);

        // Its disk is replaced.
        PathUtils.deleteDirectory(folder.resolve("node1"));
        cluster.start(1);
        TestCluster.await(() -> writer.trouble().isEmpty());
        write();
        cluster.node(1).catchUp();
        assertSame(cluster, 0, 1);
      }
      assertThatThrownBy(() -> cluster.startWriter(other.database()))
          .hasMessageContainingAll("another store", "kindred publish");
      assertSame(cluster, 0, 1);
      cluster.publish(other, 4, 1);
      try (ClusterWriter _ = cluster.startWriter(other.database())) {
        assertThat(cluster.rows(1, ALL, null)).hasSize(1);
      }
      cluster.stop(1);
      TestCluster.await(() -> !cluster.node(0).report().absent().isEmpty());
      assertThatThrownBy(() -> cluster.publish(store, 4, 1))
          .hasMessageContaining("needs a majority");
    }
  }

  /// Changes a stored list, and adds edges to and from a new term.
  private void write() {
    int number = writes++;
    store.update(
        "DELETE DATA { :n%1$d :next :n%2$d } ; INSERT DATA { :n%1$d :next :new%1$d . :new%1$d :next :n0 ; :value -%1$d }"
            .formatted(number, number + 1));
  }

  private void assertSame(TestCluster cluster, int... nodes) {
    for (int node : nodes) {
      for (SearchOptions.Migration mode : SearchOptions.Migration.values()) {
        assertThat(cluster.rows(node, ALL, mode))
            .as("node %d, %s", node, mode)
            .isEqualTo(store.rows(ALL));
      }
    }
  }
}
