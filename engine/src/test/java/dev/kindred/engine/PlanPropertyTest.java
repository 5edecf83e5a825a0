package dev.kindred.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.store.term.Term;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// Compares the optimizer and engine with the definitions of the operators, on random plans and
/// graphs. Random prices make the search pick every operator, and threads on tiny data.
class PlanPropertyTest {
  private static final int GRAPHS = Integer.getInteger("kindred.graphs", 24);
  private static final int PLANS = 60;

  @TempDir Path folder;

  private final Set<String> seen = new TreeSet<>();

  @Test
  void patternsKeepTheirAnswersUnderInferenceAndEveryOperator() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      check(seed, seed % 2 == 0 ? 12 : 40, seed % 2 == 0 ? 60 : 500, RandomPlans::largePattern);
    }
    assertThat(seen)
        .contains("scan", "expand", "check", "intersect", "hash-join", "collapse")
        .contains("proved empty", "dropped check", "generic", "threads");
  }

  @Test
  void nestedOperatorsKeepTheirAnswers() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      check(seed, 8, 25 + 10 * (seed % 4), plans -> plans.nested(3, false));
    }
    assertThat(seen)
        .contains(
            "optional", "exists", "not-exists", "union", "merge", "path", "subquery", "hash-join")
        .contains("FactorUnion", "JoinBeforeOptional", "PushFilter", "ValuesIntoPattern");
  }

  @Test
  void startingFromTheSubjectsOfAGraphKeepsTheAnswers() {
    for (int seed = 0; seed < GRAPHS; seed++) {
      check(seed, 10, 150, RandomPlans::inNamedGraphs);
    }
    assertThat(seen).contains("subjects of the graph", "subjects of ?g");
  }

  private void check(int seed, int vertices, int edges, Function<RandomPlans, Plan> maker) {
    Random random = new Random(seed * 7919L);
    RandomGraph graph = new RandomGraph(random, vertices, edges);
    RandomPlans plans = new RandomPlans(random, graph);
    try (Database database = graph.load(folder.resolve("store" + seed), seed % 3 == 0 ? 3 : 1000)) {
      for (int number = 0; number < PLANS; number++) {
        if (number % 20 == 10) {
          database.save(randomPrices(random));
        }
        Plan plan = maker.apply(plans);
        List<Map<Variable, Term>> expected;
        try {
          expected = new NaiveEvaluator(graph.quads, Map.of()).evaluate(plan);
        } catch (NaiveEvaluator.TooLarge _) {
          continue;
        }
        double budget = number % 2 == 0 ? 0 : Double.POSITIVE_INFINITY;
        compare(database, plan, SearchOptions.DEFAULTS.withBudgetShare(budget), expected, seed);
        compare(database, plan, SearchOptions.DEFAULTS.withWritten(true), expected, seed);
      }
    }
  }

  private void compare(
      Database database,
      Plan plan,
      SearchOptions options,
      List<Map<Variable, Term>> expected,
      int seed) {
    Statement statement = Answers.statement(plan, options);
    Explanation explanation =
        Explanation.of(database, statement, new QueryControl(), false, Map.of());
    note(explanation);
    assertThat(Answers.counted(Answers.of(database, statement, new QueryControl())))
        .as(() -> "seed " + seed + ": " + plan + "\n" + explanation.toText())
        .isEqualTo(Answers.counted(expected));
  }

  private void note(Explanation explanation) {
    explanation.steps().forEach(step -> seen.add(step.operator()));
    explanation.steps().forEach(step -> seen.add(step.detail()));
    explanation.types().values().forEach(seen::addAll);
    seen.addAll(explanation.rules());
    seen.add(explanation.provedEmpty() ? "proved empty" : "");
    seen.add(explanation.droppedChecks().isEmpty() ? "" : "dropped check");
    seen.add(explanation.threads() > 1 ? "threads" : "");
  }

  private static Coefficients randomPrices(Random random) {
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    for (double[] row : prices) {
      double scale = Math.pow(10, random.nextInt(5));
      Arrays.setAll(row, _ -> scale * random.nextDouble());
    }
    if (random.nextBoolean()) {
      Arrays.fill(prices[Operator.HASH_BUILD.ordinal()], 0);
      Arrays.fill(prices[Operator.HASH_PROBE.ordinal()], 0);
    }
    return new Coefficients(prices, 1, 0);
  }
}
