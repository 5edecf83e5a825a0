package dev.kindred.engine;

import static dev.kindred.engine.SmallStore.pattern;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Counts that come from ranks and kinds stay right under changes and in other scopes.
class LoneEdgeTest {
  private static final List<String> DATA =
      List.of("u a C", "v a C", "w a C", "u p v", "u p w", "v p w", "w q x", "x q y", "y r z g");
  private static final Variable SUBJECT = new Variable("s");

  @TempDir Path folder;

  @Test
  void edgesAndVerticesAreCountedWithoutTheirLists() {
    try (SmallStore store = new SmallStore(folder, DATA)) {
      assertThat(store.check(edges("?s p ?o", Scope.DEFAULT)))
          .contains("counts edges, by id range");
      assertThat(store.check(edges("?s ?p ?o", Scope.DEFAULT)))
          .contains("counts edges, by id range");
      assertThat(store.check(vertices("?s ?p ?o", Scope.DEFAULT))).contains("union");
      List<String> lines = new ArrayList<>(DATA);
      lines.addAll(List.of("u p v g", "n p u", "u q n"));
      Random random = new Random(4);
      for (int round = 0; round < 25; round++) {
        for (Scope scope : List.of(Scope.DEFAULT, new Scope.Merged(true, null))) {
          for (String edge : List.of("?s p ?o", "?s ?p ?o", "?o ?p ?s", "?s ?p ?s")) {
            store.check(edges(edge, scope));
            store.check(vertices(edge, scope));
          }
        }
        store.toggle(lines.get(random.nextInt(lines.size())));
      }
    }
  }

  private static Plan edges(String edge, Scope scope) {
    Plan subjects =
        new Plan.Values(
            List.of(SUBJECT),
            Stream.of("u", "w", "x", "y", "n")
                .map(word -> Map.of(SUBJECT, SmallStore.term(word)))
                .toList());
    return new Plan.Aggregate(
        List.of(),
        List.of(
            new Aggregation(new Variable("n"), Aggregation.Counter.ROWS, false, List.of(), true)),
        new Plan.Join(List.of(subjects, pattern(edge, scope))));
  }

  private static Plan vertices(String edge, Scope scope) {
    return new Plan.Distinct(new Plan.Project(List.of(SUBJECT), pattern(edge, scope)));
  }
}
