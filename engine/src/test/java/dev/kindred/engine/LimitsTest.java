package dev.kindred.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.algebra.Aggregation;
import dev.kindred.algebra.Edge;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.store.term.Term;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Queries that outgrow their memory or their time.
class LimitsTest {
  private static final long SMALL_MEMORY = 1 << 20;

  @TempDir Path folder;

  private RandomGraph graph;
  private Database database;

  @BeforeEach
  void load() {
    graph = new RandomGraph(new Random(5), 200, 5000);
    database = graph.load(folder.resolve("store"), 1000);
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void aSortLargerThanItsMemorySpillsAndLeavesNoFile() throws IOException {
    Plan pairs = Plan.Pattern.of(List.of(edge("a", "p", "b"), edge("b", "q", "c")));
    List<Plan.SortKey> keys =
        Stream.of("c", "a", "q", "b", "p")
            .map(name -> new Plan.SortKey(new Variable(name), name.equals("a")))
            .toList();
    List<Map<Variable, Term>> expected = new ArrayList<>(run(pairs, new QueryControl()));
    expected.sort(NaiveEvaluator.order(keys));
    assertThat((long) expected.size() * keys.size() * Long.BYTES).isGreaterThan(SMALL_MEMORY);

    assertThat(run(new Plan.Sort(keys, pairs), new QueryControl(null, SMALL_MEMORY)))
        .isEqualTo(expected);
    assertThat(run(new Plan.Slice(700, 50, new Plan.Sort(keys, pairs)), new QueryControl()))
        .isEqualTo(expected.subList(700, 750));
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(folder.resolve("store"));
    }
  }

  @Test
  void tablesThatOutgrowTheirMemoryNameTheLimit() {
    Plan product = product(2);
    List<Variable> all = List.copyOf(Variables.possible(product));
    Plan hashed =
        new Plan.Join(
            List.of(
                new Plan.Slice(1, 10_000_000, product), new Plan.Slice(2, 10_000_000, product)));
    for (Plan plan :
        List.of(new Plan.Distinct(product), new Plan.Aggregate(all, List.of(), product), hashed)) {
      QueryControl control = new QueryControl(null, SMALL_MEMORY);
      assertThatThrownBy(() -> database.run(Answers.statement(plan, null), control, _ -> {}))
          .isInstanceOf(QueryStoppedException.class)
          .hasMessageContaining("1 MiB (--query-memory)");
      assertThat(control.room()).isEqualTo(SMALL_MEMORY);
    }
  }

  @Test
  void aRunawayQueryStopsAtItsTimeoutOrWhenCancelled() {
    Statement runaway = Answers.statement(product(5), null);
    assertThatThrownBy(
            () -> database.run(runaway, new QueryControl(Duration.ofMillis(50), 1L << 30), _ -> {}))
        .hasMessage("The query ran past its time limit of 0.05 s (--timeout)");
    QueryControl control = new QueryControl();
    assertThatThrownBy(() -> database.run(runaway, control, _ -> control.cancel()))
        .hasMessage("The query was cancelled");
  }

  @Test
  void aLimitStopsTheWork() {
    assertThat(run(new Plan.Slice(0, 3, product(5)), new QueryControl())).hasSize(3);
  }

  @Test
  void aCountMultipliesAndNeverWrapsAround() {
    long triples = graph.quads.stream().filter(quad -> quad.graph() == null).count();
    assertThat(run(count(product(4)), new QueryControl()))
        .containsExactly(
            Map.of(new Variable("n"), Term.Literal.integer(triples * triples * triples * triples)));
    assertThatThrownBy(() -> run(count(product(6)), new QueryControl()))
        .hasMessageContaining("too many to count");
  }

  @Test
  void whatTheConsumerThrowsReachesTheCaller() {
    RuntimeException thrown = new IllegalStateException();
    Consumer<Rows> failing =
        _ -> {
          throw thrown;
        };
    assertThatThrownBy(
            () -> database.run(Answers.statement(product(3), null), new QueryControl(), failing))
        .isSameAs(thrown);
  }

  private List<Map<Variable, Term>> run(Plan plan, QueryControl control) {
    return Answers.of(database, Answers.statement(plan, null), control);
  }

  private static Plan count(Plan input) {
    return new Plan.Aggregate(
        List.of(),
        List.of(
            new Aggregation(new Variable("n"), Aggregation.Counter.ROWS, false, List.of(), true)),
        input);
  }

  private static Plan product(int factors) {
    return Plan.Pattern.of(
        IntStream.range(0, factors).mapToObj(n -> edge("s" + n, "p" + n, "o" + n)).toList());
  }

  private static Edge edge(String subject, String predicate, String object) {
    return new Edge(
        new Variable(subject), new Variable(predicate), new Variable(object), Scope.DEFAULT);
  }
}
