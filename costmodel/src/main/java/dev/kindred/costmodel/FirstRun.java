package dev.kindred.costmodel;

import java.util.Arrays;
import java.util.List;

/// The prices of what a plan's first run on a running server takes more than a run in a hot loop.
///
/// The search for a plan leaves them out, since a plan is kept for many runs.
public final class FirstRun {
  public static final FirstRun DEFAULTS =
      new FirstRun(Arrays.stream(Term.values()).mapToDouble(term -> term.price).toArray());

  /// The rows of one of the engine's batches, beyond which a step reuses its buffers.
  private static final double BATCH_ROWS = 1024;

  /// About the warm time after which the processor has learnt a plan's code and branches.
  private static final double LEARNING_NANOS = 200_000;

  /// What the extra time is proportional to, with a default price in nanoseconds.
  public enum Term {
    /// The query's fixed cost.
    QUERY(12_000),
    /// Each operator, whose code and first pages are not in the caches.
    STEP(2_500),
    /// Each value in the operators' buffers, which are fresh memory.
    BUFFER(2),
    /// Each lookup that only a later run would find in the caches.
    LOOKUP(30),
    /// Waking other threads from a long sleep.
    WAKING(60_000),
    /// Each nanosecond of warm time at the start of the run.
    EARLY(0.5),
    /// Each nanosecond of warm time, for the lists that stream in from memory.
    THROUGHOUT(0.1);

    private final double price;

    Term(double price) {
      this.price = price;
    }
  }

  private final double[] prices;

  /// Takes a price for each [Term], by ordinal.
  public FirstRun(double[] prices) {
    this.prices = prices.clone();
  }

  /// The amount of each [Term], by ordinal, in a plan that does some work in `warmNanos`.
  public static double[] amounts(
      List<Work> works, double warmNanos, boolean threaded, Coefficients coefficients) {
    double[] amounts = new double[Term.values().length];
    double local = 0;
    for (Work work : works) {
      // A round trip takes no longer the first time.
      if (work.operator() != Operator.FETCH && work.operator() != Operator.MIGRATE) {
        local += coefficients.nanos(work);
        amounts[Term.STEP.ordinal()]++;
        amounts[Term.BUFFER.ordinal()] +=
            (work.matched() + work.copied()) * BATCH_ROWS / Math.max(BATCH_ROWS, work.matched());
        amounts[Term.LOOKUP.ordinal()] += work.cold();
      }
    }
    double busy = Math.min(local, warmNanos);
    amounts[Term.QUERY.ordinal()] = 1;
    amounts[Term.WAKING.ordinal()] = threaded ? 1 : 0;
    amounts[Term.EARLY.ordinal()] = busy * LEARNING_NANOS / (busy + LEARNING_NANOS);
    amounts[Term.THROUGHOUT.ordinal()] = busy;
    return amounts;
  }

  public double price(Term term) {
    return prices[term.ordinal()];
  }

  /// The extra time for some [#amounts].
  public double nanos(double[] amounts) {
    double nanos = 0;
    for (int term = 0; term < prices.length; term++) {
      nanos += prices[term] * amounts[term];
    }
    return nanos;
  }
}
