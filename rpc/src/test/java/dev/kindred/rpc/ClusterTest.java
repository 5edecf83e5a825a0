package dev.kindred.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.Database;
import dev.kindred.engine.EngineOptions;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.engine.program.Segment;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.rpc.wire.ClusterKeys;
import dev.kindred.rpc.wire.Transport;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Publishing, members that come and go, and the secret.
class ClusterTest {
  private static final int NODES = 3000;
  private static final String WALKS =
      "SELECT (COUNT(*) AS ?n) (SUM(?v) AS ?sum) { ?a :next ?b . ?b :next ?c . ?c :value ?v FILTER(?a != ?c) }";

  @TempDir Path folder;
  private final TestStore store = ring(1);

  @AfterEach
  void close() {
    store.close();
  }

  @Test
  void partitionsFollowTheMembersAndSurviveRestarts() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 2)) {
      assertThat(cluster.rows(0, "SELECT * { ?s ?p ?o }", null)).isEmpty();
      cluster.publish(store, 32, 1);
      cluster.start(2);
      assertAnswers(cluster, 2);
      cluster.awaitSettled();
      assertThat(cluster.node(0).report().members())
          .allMatch(member -> member.partitions() > 0 && member.partitions() < 32);
      cluster.stop(0);
      assertAnswers(cluster, 1);
      cluster.awaitSettled();
      cluster.node(1).forget(cluster.node(1).report().absent().getFirst());
      cluster.stop(1);
      assertAnswers(cluster, 2);
      cluster.stop(2);
      cluster.start(2);
      assertAnswers(cluster, 2);
    }
  }

  @Test
  void aPublishIsWholeOrNothingAndAMissingPartitionIsNamed() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 3);
        TestStore other = ring(2)) {
      cluster.publish(store, 32, 0);
      long first = cluster.node(1).report().generation();
      assertThatThrownBy(() -> cluster.publish(other, 32, 0, bytes -> bytes[bytes.length / 2] ^= 1))
          .hasMessageContaining("checksum");
      assertAnswers(cluster, 1);

      Database database = cluster.node(1).database();
      try (Snapshot old = database.snapshot()) {
        cluster.publish(other, 16, 0);
        assertThat(cluster.rows(2, WALKS, null))
            .isEqualTo(other.rows(WALKS))
            .isNotEqualTo(store.rows(WALKS));
        cluster.awaitSettled();
        Thread.sleep(1500);
        assertThat(
                cluster
                    .prepare(1, "ASK { ?a :value 1 ; :next ?b }", null)
                    .ask(old, new QueryControl()))
            .isTrue();
      }
      TestCluster.await(() -> !Files.exists(folder.resolve("node0/" + first)));

      cluster.publish(store, 32, 0);
      cluster.stop(2);
      for (SearchOptions.Migration mode : SearchOptions.Migration.values()) {
        assertThatThrownBy(() -> cluster.rows(0, WALKS, mode))
            .isInstanceOf(UnavailableException.class)
            .hasMessageMatching("No running node has partition \\d+.*");
      }
      cluster.start(2);
      cluster.awaitSettled();
      assertAnswers(cluster, 0);
      assertThatThrownBy(
              () ->
                  new Sparql(database, SparqlOptions.DEFAULTS)
                      .update(QueryRequest.of("CLEAR ALL"), new QueryControl()))
          .hasMessageContaining("kindred publish");
    }
  }

  @Test
  void stepsThatStayOnAVertexMoveTogetherAndCanBeStopped() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 2)) {
      cluster.publish(store, 16, 0);
      String star = "SELECT (COUNT(*) AS ?n) { ?a :next ?b , ?c FILTER(?b != ?c) }";
      List<Explanation.StepReport> steps =
          cluster
              .prepare(0, star, SearchOptions.Migration.EXECUTION)
              .explain(new QueryControl(), true)
              .steps();
      assertThat(steps.stream().map(step -> step.depth() + step.operator()))
          .containsExactly(
              "1scan", "1expand", "1expand", "1filter", "1aggregate", "0migrate", "0bind");
      assertThat(steps.get(3).actualRows()).isEqualTo(6L * NODES);
      assertThat(steps.get(5).traffic().mode()).isEqualTo("execution");
      assertThat(
              cluster
                  .prepare(0, star, SearchOptions.Migration.DATA)
                  .explain(new QueryControl(), false)
                  .toText())
          .contains("migrates data")
          .doesNotContain("execution");

      // One row of this gives more than a job may send back.
      String wide = "SELECT ?a ?b ?c { ?hub :has ?a , ?b , ?c }";
      assertThat(
              cluster.rows(
                  0,
                  "SELECT (COUNT(?c) AS ?n) { { " + wide + " LIMIT 3000000 } FILTER(?a != :none) }",
                  SearchOptions.Migration.EXECUTION))
          .containsExactly("3000000");
      String endless =
          "SELECT (COUNT(*) AS ?n) { ?hub :has ?a , ?b , ?c , ?d FILTER(?a != ?b && ?c != ?d && ?a != ?d) }";
      for (int node = 0; node < 2; node++) {
        SparqlQuery query = cluster.prepare(node, endless, SearchOptions.Migration.EXECUTION);
        assertThatThrownBy(
                () ->
                    query.run(
                        ResultFormat.CSV,
                        new QueryControl(Duration.ofMillis(500), 1 << 28),
                        OutputStream.nullOutputStream()))
            .hasMessageContaining("--timeout");
      }
      TestCluster.await(
          () ->
              Thread.getAllStackTraces().values().stream()
                  .flatMap(Stream::of)
                  .noneMatch(frame -> frame.getClassName().equals(Segment.class.getName())));

      Coefficients before = cluster.node(1).database().coefficients();
      assertThat(cluster.node(0).profile(Duration.ofMillis(100), new QueryControl()))
          .contains("data", "execution");
      assertThat(
              cluster.node(1).database().coefficients().price(Operator.MIGRATE, CostTerm.INITIATED))
          .isNotEqualTo(before.price(Operator.MIGRATE, CostTerm.INITIATED));
    }
  }

  @Test
  void withoutTheSecretANodeCanNeitherJoinNorRead() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 1)) {
      cluster.publish(store, 4, 0);
      assertThatThrownBy(
              () -> new ClusterNode(cluster.options(1, "guess"), EngineOptions.defaults(), _ -> {}))
          .hasMessageContaining("--token-file");
      assertThat(cluster.node(0).report().members()).hasSize(1);
    }
    try (Transport ours = new Transport(ClusterKeys.derive(TestCluster.SECRET));
        Transport theirs = new Transport(ClusterKeys.derive("guess"))) {
      List<Byte> heard = new CopyOnWriteArrayList<>();
      InetSocketAddress address =
          new InetSocketAddress(
              InetAddress.getLoopbackAddress(),
              ours.serve(
                  new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                  message -> {
                    heard.add(message[0]);
                    return CompletableFuture.completedFuture(message);
                  }));
      assertThatThrownBy(() -> theirs.call(address, new byte[] {1}).get())
          .hasCauseInstanceOf(IOException.class);
      assertThat(ours.call(address, new byte[] {2}).get()).containsExactly(2);
      assertThat(heard).containsExactly((byte) 2);
    }
  }

  private void assertAnswers(TestCluster cluster, int node) {
    for (SearchOptions.Migration mode : SearchOptions.Migration.values()) {
      assertThat(cluster.rows(node, WALKS, mode)).isEqualTo(store.rows(WALKS));
    }
  }

  private static TestStore ring(int factor) {
    return TestStore.of(
        IntStream.range(0, NODES)
            .mapToObj(
                node ->
                    ":hub :has :n%d . :n%d :value %d ; :next :n%d , :n%d , :n%d ."
                        .formatted(
                            node,
                            node,
                            factor * node,
                            (node + 1) % NODES,
                            (node + 700) % NODES,
                            (node + NODES - 1) % NODES))
            .collect(Collectors.joining("\n")));
  }

  @Test
  void theListsOfAFewListedValuesAreReadForEstimates() throws Exception {
    try (TestCluster cluster = new TestCluster(folder, 1)) {
      cluster.publish(store, 4, 0);
      Explanation.StepReport last =
          cluster
              .prepare(
                  0,
                  "SELECT * { VALUES ?p { :hub :n1 } ?p :has ?a . ?a :value ?v }",
                  SearchOptions.Migration.DATA)
              .explain(new QueryControl(), false)
              .steps()
              .getLast();
      assertThat(last.estimatedRows()).isBetween(NODES - 1.0, NODES + 1.0);
    }
  }
}
