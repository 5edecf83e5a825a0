package dev.kindred.trainer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDManager;
import dev.kindred.datasets.optimizer.Trainer;
import dev.kindred.engine.QueryControl;
import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.learned.Features;
import dev.kindred.learned.Layout;
import dev.kindred.learned.Network;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.testing.Oracle;
import dev.kindred.sparql.testing.TestStore;
import dev.kindred.store.KindredException;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.PatternGraph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class TrainingTest {
  private static final Duration LONG = Duration.ofMinutes(5);

  private static TestStore store;
  private static Snapshot snapshot;

  @BeforeAll
  static void open() {
    DjlSettings.apply();
    Learner.loadLibrary();
    Random random = new Random(1);
    StringBuilder data = new StringBuilder();
    for (int vertex = 0; vertex < 200; vertex++) {
      data.append(":n" + vertex + " a :L" + random.nextInt(6) + " ; :name 'n" + vertex + "' .");
      for (int step : random.ints(3, 1, 6).toArray()) {
        data.append(
            " :n" + vertex + (step < 4 ? " :p" : " :q") + " :n" + (vertex + step) % 200 + " .\n");
      }
    }
    store = TestStore.of(data.toString());
    snapshot = store.database().snapshot();
  }

  @AfterAll
  static void close() {
    snapshot.close();
    store.close();
  }

  @Test
  void drawnPatternsHaveTheirSizeAndAMatch() {
    PatternDrawer drawer =
        new PatternDrawer(snapshot.graph(), GraphScope.DEFAULT, new SplittableRandom(1));
    for (int size = 4; size <= 32; size += 4) {
      for (boolean dense : List.of(false, true)) {
        String text = drawer.draw(size, dense).orElseThrow();
        PatternGraph pattern = problem(text).pattern();
        assertThat(pattern.size()).isEqualTo(size);
        assertThat(PatternGraph.component(0, pattern.vertices(), pattern.neighbours()))
            .isEqualTo(pattern.vertices());
        assertThat(size < 12 || dense == (2 * pattern.arcs().size() >= 3 * size)).as(text).isTrue();
        assertThat(store.rows(text)).isNotEqualTo(List.of("0"));
      }
    }
  }

  @Test
  void theTwoForwardPassesAgree() {
    List<PlanGraph> graphs = explored(5, 9, 16);
    long[] labels =
        graphs.stream()
            .flatMapToLong(
                graph ->
                    LongStream.of(graph.features.labels[0], graph.features.arcs.getFirst().label()))
            .distinct()
            .sorted()
            .toArray();
    SplittableRandom random = new SplittableRandom(2);
    float[] weights = new Layout().randomWeights(labels.length, random);
    for (int place = 0; place < weights.length; place++) {
      weights[place] += (float) random.nextGaussian(0, 0.1);
    }
    Minibatch batch = new Minibatch(graphs, label -> Layout.rowOf(label, labels), random);
    List<float[]> costsByVariant = new ArrayList<>();
    for (Network.Variant variant : List.of(Network.Variant.WHOLE, Network.Variant.NO_TRIANGLES)) {
      try (NDManager manager = NDManager.newBaseManager()) {
        TensorNetwork.Predictions tensors =
            new TensorNetwork(manager.create(weights), batch, manager).predict(variant);
        float[] costs = new float[batch.costs.length];
        float[] leastCosts = new float[costs.length];
        float[] rows = new float[batch.rows.length];
        for (int pattern = 0; pattern < graphs.size(); pattern++) {
          Network.Encoding plain =
              new Network(variant, labels, weights).encode(graphs.get(pattern).features);
          int first = pattern * Minibatch.STATES;
          for (int step = 0; step < Minibatch.STEPS; step++) {
            float[] to = plain.vector(batch.states[first + Minibatch.STEPS + step]);
            costs[pattern * Minibatch.STEPS + step] =
                plain.logCost(plain.vector(batch.states[first + step]), to);
            leastCosts[pattern * Minibatch.STEPS + step] = plain.logLeastCost(to);
          }
          for (int counted = 0; counted < Minibatch.COUNTED; counted++) {
            rows[pattern * Minibatch.COUNTED + counted] =
                plain.logRows(plain.vector(batch.states[first + 2 * Minibatch.STEPS + counted]));
          }
        }
        assertThat(tensors.costs().toFloatArray()).containsExactly(costs, within(2e-3f));
        assertThat(tensors.leastCosts().toFloatArray()).containsExactly(leastCosts, within(2e-3f));
        assertThat(tensors.rows().toFloatArray()).containsExactly(rows, within(2e-3f));
        costsByVariant.add(costs);
      }
    }
    assertThat(costsByVariant.getFirst()).isNotEqualTo(costsByVariant.getLast());
  }

  @Test
  void stepsLowerTheLoss() {
    Minibatch batch = new Minibatch(explored(6, 12), _ -> 0, new SplittableRandom(1));
    try (Learner learner =
        new Learner(Network.Variant.WHOLE, new long[0], new SplittableRandom(1))) {
      float first = learner.learn(batch, 0);
      float last = first;
      for (int step = 0; step < 60; step++) {
        last = learner.learn(batch, 0);
      }
      assertThat(last).isLessThan(first / 2);
    }
  }

  @Test
  void aSmallPatternIsExploredInFull() {
    // A cycle of four has 4 first steps, 8 to a pair, 8 to a path of three, and 4 last ones.
    PlanGraph graph =
        explored("SELECT (COUNT(*) AS ?n) { ?a :p ?b . ?b :p ?c . ?a :p ?d . ?d :p ?c }");
    assertThat(graph.levels()).extracting(List::size).containsExactly(4, 8, 8, 4);
  }

  @Test
  void aLeastCostMayJoinTheStepsOfSeveralOrders() {
    PlanGraph graph = new PlanGraph(explored(4).getFirst().features);
    graph.add(List.of(0, 1, 2, 3), new double[] {1, 2, 100, 200});
    graph.add(List.of(1, 0, 3, 2), new double[] {50, 60, 4, 8});
    assertThat(Math.exp(graph.levels().getLast().getFirst().leastCost()))
        .isCloseTo(15, within(1e-3));
  }

  @Test
  void onlyAClearWinCounts() {
    assertThat(wins(20, turn -> 2 + turn % 2)).isTrue();
    assertThat(wins(5, _ -> 3)).isFalse();
    assertThat(wins(20, _ -> 1.03)).isFalse();
    assertThat(wins(20, turn -> turn == 0 ? 1000 : turn % 2 == 0 ? 0.9 : 1.1)).isFalse();
  }

  @Test
  void aRunSavesAModelThatChangesNoAnswer() {
    StringBuilder reports = new StringBuilder();
    new DjlTrainer()
        .run(
            store.sparql(),
            request(Duration.ofSeconds(8), new LinkedHashMap<>()),
            _ -> {},
            reports::append);
    assertThat(reports)
        .contains("Held-out patterns", "Evaluation", "greedy", "no triangles", "no least cost");
    store.reopen(1000);
    snapshot.close();
    snapshot = store.database().snapshot();
    PatternDrawer drawer =
        new PatternDrawer(snapshot.graph(), GraphScope.DEFAULT, new SplittableRandom(7));
    for (int size = 4; size <= 12; size++) {
      String text = drawer.draw(size, size % 2 == 0).orElseThrow();
      SparqlQuery learned =
          store
              .sparql()
              .prepare(
                  new QueryRequest(
                      text, List.of(), List.of(), false, null, SearchOptions.Optimizer.LEARNED));
      assertThat(learned.explain(new QueryControl(), false).optimizer()).isEqualTo("learned");
      assertThat(TestStore.rows(learned, false))
          .isEqualTo(
              TestStore.rows(
                  store.sparql().prepare(new QueryRequest(text, List.of(), List.of(), true)),
                  false));
    }
  }

  @Test
  void queriesThatCannotBeTrainedOnAreRefused() {
    Map.of("SELECT * {", "first: ", "SELECT * { ?s ?p ?o }", "No pattern could be timed")
        .forEach(
            (text, message) ->
                assertThatThrownBy(
                        () ->
                            new DjlTrainer()
                                .run(
                                    store.sparql(),
                                    request(LONG, new LinkedHashMap<>(Map.of("first", text))),
                                    _ -> {},
                                    _ -> {}))
                    .isInstanceOf(KindredException.class)
                    .hasMessageStartingWith(message));
  }

  private static Trainer.Request request(Duration time, SequencedMap<String, String> queries) {
    return new Trainer.Request(
        time, queries, 0, true, new LinkedHashMap<>(), 5, Duration.ofSeconds(2));
  }

  private static boolean wins(int patterns, IntToDoubleFunction gain) {
    List<Contest.Round> rounds =
        IntStream.range(0, patterns)
            .mapToObj(
                turn ->
                    new Contest.Round(
                        16,
                        List.of(
                            new Contest.Outcome(1, gain.applyAsDouble(turn), true, 1, false),
                            new Contest.Outcome(1, 1, true, 1, true)),
                        1,
                        1,
                        1))
            .toList();
    return new Scores(List.of("statistics", "learned"), rounds).standings().getFirst().wins();
  }

  private static List<PlanGraph> explored(int... sizes) {
    PatternDrawer drawer =
        new PatternDrawer(snapshot.graph(), GraphScope.DEFAULT, new SplittableRandom(3));
    return Arrays.stream(sizes)
        .mapToObj(size -> explored(drawer.draw(size, true).orElseThrow()))
        .toList();
  }

  private static PlanGraph explored(String text) {
    CandidateSpace space = problem(text).space(LONG).orElseThrow();
    PlanGraph graph = new PlanGraph(new Features(space, snapshot.graph()));
    assertThat(
            new Explorer(
                    space,
                    graph,
                    new SplittableRandom(1),
                    LONG.toNanos() / 10,
                    Deadline.after(LONG))
                .explore(List.of()))
        .isTrue();
    return graph;
  }

  private static Problem problem(String text) {
    return Problem.of(
            store.sparql().prepare(Oracle.PREFIXES + text).statement().query(), snapshot.graph())
        .orElseThrow();
  }
}
