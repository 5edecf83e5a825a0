package dev.kindred.profiler;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;

/// Times compiled plans.
public final class Stopwatch {
  private Stopwatch() {}

  /// The median time of at least `runs` runs, and of more for as long as they fit in `nanos`. It is
  /// infinite if a run passes its timeout.
  public static double medianNanos(
      Consumer<QueryControl> plan, int runs, double nanos, Duration timeout) {
    double[] times = new double[Math.max(runs, 101)];
    int count = 0;
    try {
      for (double spent = 0; count < runs || (spent < nanos && count < times.length); ) {
        QueryControl control = new QueryControl(timeout, QueryControl.defaultMemoryLimit());
        long start = System.nanoTime();
        plan.accept(control);
        times[count] = System.nanoTime() - start;
        spent += times[count++];
      }
    } catch (QueryStoppedException _) {
      return Double.POSITIVE_INFINITY;
    }
    Arrays.sort(times, 0, count);
    return times[(count - 1) / 2];
  }
}
