package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.engine.QueryControl;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.Term;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import dev.kindred.typestats.TypeInference;
import dev.kindred.typestats.TypedPattern;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Compares large patterns, whose candidates are filtered and whose order may be found from the top
/// down, with the same patterns matched edge by edge in the order written.
class LargePatternTest {
  @Test
  void largePatternsCountAsTheyDoInTheOrderWritten() {
    Random random = new Random(5);
    String data =
        IntStream.range(0, 3000)
            .mapToObj(
                node ->
                    ":n"
                        + node
                        + " a :L"
                        + random.nextInt(3)
                        + " ; :p "
                        + random
                            .ints(1 + random.nextInt(6), 1, 12)
                            .mapToObj(step -> ":n" + (node + step) % 3000)
                            .collect(Collectors.joining(" , "))
                        + " .")
            .collect(Collectors.joining("\n"));
    int withRows = 0;
    try (TestStore store = TestStore.of(data)) {
      for (int round = 0; round < 30; round++) {
        List<String> edges = new ArrayList<>();
        for (int node = 1; node < 9; node++) {
          for (int parent :
              random.ints(node % 3 == 0 ? 2 : 1, Math.max(0, node - 2), node).toArray()) {
            edges.add(
                "?v" + parent + " :p ?v" + node + " . ?v" + node + " a :L" + (node + round) % 3);
          }
        }
        String query =
            Oracle.PREFIXES
                + "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?v8) AS ?ends) { "
                + String.join(" . ", edges)
                + " . ?v0 :p ?v2 . ?v5 :p ?x . ?v7 :p ?x }";
        List<String> written =
            TestStore.rows(
                store.sparql().prepare(new QueryRequest(query, List.of(), List.of(), true)), false);
        assertThat(TestStore.rows(store.sparql().prepare(query), false))
            .as(query)
            .isEqualTo(written);
        withRows += written.equals(List.of("0 0")) ? 0 : 1;
      }
    }
    assertThat(withRows).isGreaterThan(10);
  }

  @Test
  void aCandidateNeedsANeighbourAmongTheCandidatesAlongEachLink() {
    try (TestStore store =
            TestStore.of(
                ":a :p :b . :b :p :c . :c :p :d . :x :p :y . :y :p :z . :z :p :w . :w :p :v . :u :p :d .");
        Snapshot snapshot = store.database().store().snapshot()) {
      IntFunction<List<Integer>> sizes =
          length -> {
            List<Edge> chain =
                IntStream.range(0, length)
                    .mapToObj(
                        step ->
                            new Edge(
                                new Variable("v" + step),
                                new Constant(new Term.Iri("urn:x:p")),
                                new Variable("v" + (step + 1)),
                                Scope.DEFAULT))
                    .toList();
            TypedPattern typed =
                TypeInference.infer(Plan.Pattern.of(chain), snapshot.graph(), new QueryControl())
                    .orElseThrow();
            CandidateSpace space =
                CandidateSpace.of(
                    PatternGraph.of(typed).orElseThrow(), snapshot.graph(), new QueryControl());
            return IntStream.rangeClosed(0, length).mapToObj(space::size).toList();
          };
      assertThat(sizes.apply(4)).containsExactly(1, 1, 1, 1, 1);
      assertThat(sizes.apply(5)).containsOnly(0);
    }
  }
}
