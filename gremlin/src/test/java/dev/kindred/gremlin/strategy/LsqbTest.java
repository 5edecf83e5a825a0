package dev.kindred.gremlin.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Query;
import dev.kindred.gremlin.structure.KindredGraph;
import dev.kindred.gremlin.translate.Translation;
import dev.kindred.gremlin.translate.read.Reading;
import dev.kindred.sparql.testing.TestStore;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.tinkerpop.gremlin.process.traversal.Traversal;
import org.apache.tinkerpop.gremlin.process.traversal.dsl.graph.GraphTraversal;
import org.apache.tinkerpop.gremlin.process.traversal.step.map.GraphStep;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LsqbTest {
  @ParameterizedTest
  @CsvSource({"example, 9", "sf0.1-people, 3"})
  void countsAreThePublishedOnes(String data, int queries) throws IOException {
    Map<Integer, Long> expected = new TreeMap<>();
    for (String line : Files.readAllLines(Lsqb.published("expected.tsv"))) {
      if (line.startsWith(data + "\t")) {
        String[] row = line.split("\tq?", -1);
        expected.put(Integer.valueOf(row[1]), Long.valueOf(row[2]));
      }
    }
    assertThat(expected).hasSize(queries);
    try (TestStore store = Lsqb.imported(Lsqb.published("import-args"), Lsqb.published(data));
        KindredGraph graph = KindredGraph.of(store.database())) {
      expected.forEach(
          (number, count) -> {
            GraphTraversal<?, Long> query = Lsqb.query(number, graph.traversal());
            assertThat(query.next()).as("q" + number).isEqualTo(count);
            assertThat(query.asAdmin().getSteps()).singleElement().isInstanceOf(Planned.class);
          });
    }
  }

  @Test
  void theOrderOfAMatchChangesNeitherPlanNorCount() throws IOException {
    try (TestStore store = Lsqb.imported(Lsqb.published("import-args"), Lsqb.published("example"));
        KindredGraph graph = KindredGraph.of(store.database())) {
      // This merges both directions of KNOWS, which every plan after it may then use.
      long triangles = Lsqb.query(3, graph.traversal()).next();
      assertOnePlan(graph, Lsqb::triangles, triangles);
      assertOnePlan(graph, Lsqb::repliesToFriends, Lsqb.query(2, graph.traversal()).next());
    }
  }

  private static void assertOnePlan(
      KindredGraph graph, Supplier<List<Traversal<?, ?>>> written, long count) {
    Set<Query> queries = new HashSet<>();
    for (int seed = 0; seed < 24; seed++) {
      List<Traversal<?, ?>> patterns = new ArrayList<>(written.get());
      Collections.shuffle(patterns, new Random(new SplittableRandom(seed).nextLong()));
      Supplier<GraphTraversal<?, Long>> traversal =
          () ->
              graph
                  .traversal()
                  .V()
                  .match(
                      patterns.stream()
                          .map(each -> each.asAdmin().clone())
                          .toArray(Traversal<?, ?>[]::new))
                  .count();
      assertThat(traversal.get().next()).as("%s", patterns).isEqualTo(count).isPositive();
      GraphStep<?, ?> start = (GraphStep<?, ?>) traversal.get().asAdmin().getStartStep();
      queries.add(
          new Translation(Reading.from(start, _ -> false).orElseThrow(), graph.current()).query());
    }
    assertThat(queries).hasSize(1);
  }
}
