package dev.kindred.gremlin.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.testing.RandomGraph;
import dev.kindred.gremlin.testing.RandomTraversal;
import java.util.ArrayList;
import java.util.List;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.MatchPredicateStrategy;
import org.apache.tinkerpop.gremlin.process.traversal.strategy.optimization.PathRetractionStrategy;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Compares random traversals of random graphs with TinkerGraph's answers. `-Dkindred.graphs=N`
/// runs longer, and `-Dkindred.seed=N` starts at another graph.
class TraversalPropertyTest {
  private static final int TRAVERSALS = 150;

  private final List<String> differences = new ArrayList<>();
  private int compared;
  private int withRows;
  private int planned;
  private int whollyPlanned;

  @Test
  void answersAreTinkerGraphs(@TempDir java.nio.file.Path folder) {
    int first = Integer.getInteger("kindred.seed", 0);
    for (int seed = first; seed < first + Integer.getInteger("kindred.graphs", 8); seed++) {
      try (KindredGraph graph = KindredGraph.open(folder.resolve("graph" + seed));
          TinkerGraph peer = TinkerGraph.open()) {
        List<RandomGraph> both = List.of(new RandomGraph(seed, graph), new RandomGraph(seed, peer));
        // Wholly in the delta, wholly in files, in both, and in both with uncommitted changes.
        int state = seed % 4;
        int early = state < 2 ? RandomGraph.VERTICES : RandomGraph.VERTICES - 3;
        both.forEach(each -> each.grow(0, early));
        graph.tx().commit();
        if (state > 0) {
          graph.database().store().compact();
        }
        if (state > 1) {
          both.forEach(each -> each.grow(early, RandomGraph.VERTICES));
          both.forEach(RandomGraph::shrink);
        }
        if (state == 2) {
          graph.tx().commit();
        }
        for (int number = 0; number < TRAVERSALS; number++) {
          compare(graph, peer, seed * 1000L + number);
        }
      }
    }
    System.out.printf(
        "%d traversals: %d with results, %d with a plan, %d with nothing else%n",
        compared, withRows, planned, whollyPlanned);
    assertThat(String.join("\n", differences)).as("%d differences", differences.size()).isEmpty();
    assertThat(withRows).isGreaterThan(compared / 2);
    assertThat(planned).isGreaterThan(compared * 3 / 4);
    assertThat(whollyPlanned).isGreaterThan(compared / 2);
  }

  @SuppressWarnings("unchecked") // TinkerPop takes an array of classes.
  private void compare(KindredGraph graph, TinkerGraph peer, long seed) {
    // One can take away labels that are still needed, and the other misplaces steps after a match.
    RandomTraversal theirs =
        RandomTraversal.on(
            peer.traversal()
                .withoutStrategies(PathRetractionStrategy.class, MatchPredicateStrategy.class),
            seed);
    RandomTraversal ours = RandomTraversal.on(graph.traversal(), seed);
    String text = theirs.traversal().asAdmin().getBytecode().toString();
    List<String> expected = theirs.answer();
    List<String> actual = ours.answer();
    compared++;
    withRows += expected.isEmpty() ? 0 : 1;
    Traversal.Admin<?, ?> steps = ours.traversal().asAdmin();
    planned += steps.getStartStep() instanceof Planned ? 1 : 0;
    whollyPlanned +=
        steps.getStartStep() instanceof Planned && steps.getSteps().size() == 1 ? 1 : 0;
    if (!actual.equals(expected)) {
      differences.add(
          "%d: %s%n  as %s%n  gives %s%n  and not %s"
              .formatted(seed, text, steps, actual, expected));
    }
  }
}
