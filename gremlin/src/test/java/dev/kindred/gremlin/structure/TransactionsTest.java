package dev.kindred.gremlin.structure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversalSource;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.__;
import org.apache.tinkerpop.gremlin.structure.Graph;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.apache.tinkerpop.gremlin.structure.util.GraphFactory;
import org.apache.tinkerpop.gremlin.structure.util.TransactionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class TransactionsTest extends OnStore {
  private static void onAnotherThread(Runnable work) {
    CompletableFuture.runAsync(work, task -> Thread.ofPlatform().start(task)).join();
  }

  @Test
  void aThreadReadsOneSnapshotWithItsOwnWrites() {
    assertThat(g.V().count().next()).isZero();
    onAnotherThread(() -> cypher("CREATE ()"));
    assertThat(g.V().count().next()).isZero();
    g.addV().iterate();
    assertThat(g.V().count().next()).isEqualTo(2);
    onAnotherThread(() -> assertThat(g.V().count().next()).isEqualTo(1));
    g.tx().rollback();
    assertThat(g.V().count().next()).isEqualTo(1);
  }

  @Test
  void noUpdateOfOneTraversalIsLost() throws Exception {
    g.addV().property("n", 0.0).iterate();
    g.tx().commit();
    try (ExecutorService threads = Executors.newFixedThreadPool(4)) {
      Callable<Object> increment =
          () -> {
            Object vertex = g.V().property("n", __.values("n").math("_ + 1")).next();
            g.tx().commit();
            return vertex;
          };
      threads.invokeAll(Collections.nCopies(20, increment));
    }
    assertThat(g.V().values("n").next()).isEqualTo(20.0);
  }

  @Test
  void aDeadThreadsWritesAreRolledBack() {
    onAnotherThread(() -> g.addV("lost").iterate());
    g.addV("kept").iterate();
    assertThat(g.V().label().toList()).containsExactly("kept");
  }

  @Test
  void anElementOutlivesItsTransactionAndAScanDoesNot() {
    Vertex kept = graph.addVertex("k", 1);
    Vertex gone = graph.addVertex("k", 2);
    Iterator<Vertex> scan = graph.vertices();
    cypher("MATCH (n {k: 2}) DELETE n");
    assertThat(kept.<Integer>value("k")).isEqualTo(1);
    assertThatThrownBy(scan::next).hasMessageContaining("The transaction has ended");
    assertThatThrownBy(() -> gone.property("k", 3)).hasMessageContaining("was removed");
    assertThatThrownBy(() -> kept.addEdge("to", gone)).hasMessageContaining("There is no vertex");
  }

  @Test
  void aCommitThatBreaksAConstraintLeavesNothing() {
    cypher("CREATE CONSTRAINT FOR (n:Person) REQUIRE n.name IS NOT NULL");
    g.addV("Person").addV("Other").iterate();
    assertThatThrownBy(() -> g.tx().commit())
        .isInstanceOf(TransactionException.class)
        .hasMessageContaining("name");
    g.addV("Person").next().property("name", "Ada");
    assertThat(cypher("MATCH (n) RETURN n.name")).containsExactly("Ada");
  }

  @Test
  void aRequestsTransactionBelongsToNoThreadAndHasLimits() {
    try (GraphTransaction writing = graph.begin(false, new QueryControl())) {
      GraphTraversalSource source = writing.graph().traversal();
      onAnotherThread(() -> source.addV().as("a").addE("self").to("a").iterate());
      assertThat(source.E().count().next()).isEqualTo(1);
      writing.commit();
    }
    try (GraphTransaction reading =
        graph.begin(true, new QueryControl(Duration.ofMillis(50), 1 << 30))) {
      assertThatThrownBy(() -> reading.graph().addVertex())
          .hasMessageContaining("read access mode");
      assertThatThrownBy(
              () ->
                  reading.graph().traversal().V().repeat(__.out()).until(__.has("never")).iterate())
          .isInstanceOf(QueryStoppedException.class);
    }
  }

  @Test
  void closingSaysSoIfAProgramHasNeverThoughtOfCommitting(@TempDir Path folder) throws Exception {
    KindredGraph forgetful = KindredGraph.open(folder);
    forgetful.addVertex("lost");
    assertThatThrownBy(forgetful::close).hasMessageContaining("g.tx().commit()");
    assertThatThrownBy(forgetful::vertices).hasMessageContaining("closed");
    try (Graph opened = GraphFactory.open(forgetful.configuration())) {
      opened.addVertex("kept");
      opened.tx().commit();
      opened.addVertex("lost");
    }
    try (KindredGraph opened = KindredGraph.open(folder)) {
      assertThat(opened.traversal().V().label().toList()).containsExactly("kept");
    }
  }
}
