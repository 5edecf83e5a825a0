package dev.kindred.engine;

import static dev.kindred.engine.SmallStore.operand;
import static dev.kindred.engine.SmallStore.pattern;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.store.term.Term;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Paths from many starts and between two known ends, on graphs with chains, forks and cycles.
class PathsTest {
  private static final int VERTICES = 900;
  private static final int CLUSTER = 12;
  private static final List<Plan.Repeat> REPEATS =
      List.of(Plan.Repeat.ONE_OR_MORE, Plan.Repeat.ZERO_OR_MORE);

  @TempDir Path folder;

  @Test
  void manyStartsShareComponents() {
    try (SmallStore store = new SmallStore(folder, edges(new Random(1)))) {
      store.toggle("v3 p new");
      store.toggle("new q v2");
      for (Plan.Repeat repeat : REPEATS) {
        Plan all = path("?x", "?y", repeat);
        for (Plan plan : List.of(all, path("?x", "?x", repeat), counted(all, false, "x"))) {
          assertThat(store.check(plan)).anyMatch(step -> step.endsWith("by components"));
        }
        Set<Map<Variable, Term>> pairs = new HashSet<>(store.answer(all));
        pairs.retainAll(new HashSet<>(store.answer(pattern("?x r ?y"))));
        Plan checked = new Plan.Lateral(pattern("?x r ?y"), all);
        assertThat(store.answer(checked)).isNotEmpty().containsExactlyInAnyOrderElementsOf(pairs);
      }
    }
  }

  @Test
  void searchesFromBothEndsMeet() {
    Random random = new Random(2);
    try (SmallStore store = new SmallStore(folder, edges(random).subList(0, 400))) {
      for (int round = 0; round < 60; round++) {
        int start = random.nextInt(100);
        String end = round % 20 == 0 ? "absent" : near(start, random);
        Plan.Repeat repeat = REPEATS.get(round % 2);
        assertThat(store.check(path("v" + start, end, repeat)))
            .anyMatch(step -> step.endsWith("from both ends"));
        store.check(
            new Plan.Join(
                List.of(pattern("v" + start + " r ?y"), path("v" + start, "?y", repeat))));
      }
    }
  }

  @Test
  void groupsAndDistinctCountsHoldOverManyBatches() {
    try (SmallStore store = new SmallStore(folder, edges(new Random(3)))) {
      Plan computed = new Plan.Extend(new Variable("y"), operand("absent"), pattern("?x q ?z"));
      Plan rows = new Plan.Union(List.of(pattern("?x ?p ?y"), computed, pattern("?x r ?z")));
      store.check(counted(rows, true));
      store.check(counted(rows, false, "x"));
      store.check(counted(rows, false, "y"));
    }
  }

  private static Plan counted(Plan input, boolean distinct, String... keys) {
    Aggregation count =
        new Aggregation(
            new Variable("n"), Aggregation.Counter.VALUES, distinct, List.of(operand("?y")), true);
    return new Plan.Aggregate(Stream.of(keys).map(Variable::new).toList(), List.of(count), input);
  }

  private static Plan path(String start, String end, Plan.Repeat repeat) {
    Plan step = new Plan.Union(List.of(pattern("?from p ?to"), pattern("?to q ?from")));
    return new Plan.Closure(
        operand(start),
        operand(end),
        new Variable("from"),
        new Variable("to"),
        step,
        repeat,
        Scope.DEFAULT);
  }

  private static List<String> edges(Random random) {
    List<String> lines = new ArrayList<>();
    for (int vertex = 0; vertex < VERTICES; vertex++) {
      for (String predicate : List.of("p", "q", "r", "r")) {
        if (random.nextInt(5) > 0) {
          lines.add("v" + vertex + " " + predicate + " " + near(vertex, random));
        }
      }
    }
    return lines;
  }

  /// Edges stay within small clusters, so that the plain evaluation is quick.
  private static String near(int vertex, Random random) {
    return "v" + (vertex / CLUSTER * CLUSTER + random.nextInt(CLUSTER));
  }
}
