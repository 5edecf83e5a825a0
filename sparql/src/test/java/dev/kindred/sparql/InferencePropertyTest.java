package dev.kindred.sparql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.sparql.testing.InferenceHistory;
import dev.kindred.sparql.testing.InferenceHistory.Step;
import dev.kindred.sparql.testing.InferenceReplay;
import dev.kindred.sparql.testing.RandomOntology;
import dev.kindred.sparql.testing.TestStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/// Random ontologies, data, updates and queries agree with Jena over a naive materialisation. A
/// longer run takes `-Dkindred.graphs=N` and `-Dkindred.seed=N`. A failure is shrunk.
class InferencePropertyTest {
  private static final int STORES = Integer.getInteger("kindred.graphs", 36);
  private static final int FIRST_SEED = Integer.getInteger("kindred.seed", 0);
  private static final int MOST_FAILURES = 3;

  private record Setup(Inference level, boolean union, int maxKinds, long deltaQuads) {}

  private record Failure(int step, String message) {}

  private final InferenceReplay.Counts counts = new InferenceReplay.Counts();

  @Test
  void randomHistoriesAgreeWithAMaterialisation() {
    List<String> failures = new ArrayList<>();
    for (int seed = FIRST_SEED;
        seed < FIRST_SEED + STORES && failures.size() < MOST_FAILURES;
        seed++) {
      Setup setup =
          new Setup(
              seed % 4 == 0 ? Inference.RDFS : Inference.OWL,
              seed % 7 == 6,
              seed % 3 == 0 ? 2 : 1000,
              seed % 5 == 0 ? 8 : 100_000);
      List<Step> steps = InferenceHistory.steps(new RandomOntology(seed), setup.union());
      Optional<Failure> failure = run(setup, steps);
      if (failure.isPresent()) {
        failures.add("seed " + seed + ", " + setup + "\n" + shrink(setup, steps, failure.get()));
      }
    }
    assertThat(String.join("\n", failures)).isEmpty();
    counts.check();
  }

  private Optional<Failure> run(Setup setup, List<Step> steps) {
    String trig = InferenceHistory.loaded(steps);
    try (TestStore store = TestStore.of(RandomOntology.PREFIXES + trig, setup.maxKinds())) {
      store.reopen(setup.deltaQuads());
      InferenceReplay replay =
          new InferenceReplay(store.database(), trig, setup.level(), setup.union(), counts);
      for (int step = 0; step < steps.size(); step++) {
        try {
          replay.take(steps.get(step));
        } catch (AssertionError | RuntimeException | StackOverflowError e) {
          return Optional.of(
              new Failure(step, e + " " + Stream.of(e.getStackTrace()).limit(2).toList()));
        }
      }
    }
    return Optional.empty();
  }

  /// Drops runs of steps, shorter and shorter, for as long as the history still fails.
  private String shrink(Setup setup, List<Step> history, Failure first) {
    Failure failure = first;
    List<Step> steps = history.subList(0, failure.step() + 1);
    for (int length = steps.size() / 2; length > 0; length /= 2) {
      for (int end = steps.size() - 1; end > 0; end = Math.min(end - length, steps.size() - 1)) {
        List<Step> fewer = new ArrayList<>(steps);
        fewer.subList(Math.max(0, end - length), end).clear();
        Optional<Failure> still = run(setup, fewer);
        if (still.isPresent()) {
          failure = still.get();
          steps = fewer.subList(0, failure.step() + 1);
        }
      }
    }
    return steps.stream().map(step -> "  " + step + "\n").collect(Collectors.joining())
        + "  "
        + failure.message();
  }
}
