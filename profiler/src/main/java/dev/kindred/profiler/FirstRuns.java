package dev.kindred.profiler;

import dev.kindred.costmodel.FirstRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The times of some plans' first runs, and the prices that explain what they took beyond their
/// warm time.
final class FirstRuns {
  /// A first run cannot be repeated, so a few that were disturbed must not move a price far.
  private static final double PULL = 2;

  private final List<Run> runs = new ArrayList<>();

  private record Run(double[] amounts, double warmNanos, double nanos) {}

  /// Adds a plan's [FirstRun#amounts], its predicted warm time, and the time that it took.
  void add(double[] amounts, double warmNanos, double nanos) {
    runs.add(new Run(amounts, warmNanos, nanos));
  }

  int count() {
    return runs.size();
  }

  FirstRun fit() {
    return fit(_ -> true);
  }

  /// The error of each run under prices that are fitted to the other half of the runs.
  Errors heldOutErrors() {
    Errors errors = new Errors();
    for (int half = 0; half < 2; half++) {
      int seen = half;
      FirstRun prices = fit(index -> index % 2 == seen);
      for (int index = 1 - seen; index < runs.size(); index += 2) {
        Run run = runs.get(index);
        errors.add(run.warmNanos() + prices.nanos(run.amounts()), run.nanos());
      }
    }
    return errors;
  }

  private FirstRun fit(IntPredicate used) {
    List<Run> chosen = IntStream.range(0, runs.size()).filter(used).mapToObj(runs::get).toList();
    return new FirstRun(
        PriceFit.fit(
            Stream.of(FirstRun.Term.values()).mapToDouble(FirstRun.DEFAULTS::price).toArray(),
            chosen.stream().map(Run::amounts).toList(),
            chosen.stream().mapToDouble(Run::warmNanos).toArray(),
            chosen.stream().mapToDouble(Run::nanos).toArray(),
            PULL));
  }
}
