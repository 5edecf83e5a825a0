package dev.kindred.costmodel;

import java.util.Arrays;
import java.util.List;

/// The price in nanoseconds of each operator's terms, the effect of threads, and what else depends
/// on the machine.
public final class Coefficients {
  /// About what writing one term of a result takes.
  private static final double NANOS_PER_RESULT_TERM = 80;

  private final double[][] prices;
  private final double threadGain;
  private final double handOffNanos;
  private final Caches caches;
  private final FirstRun firstRun;

  /// Takes a price for each [Operator] and [CostTerm], by ordinal.
  ///
  /// @param threadGain how much of a whole thread's speed each further thread adds
  /// @param handOffNanos the time lost in starting other threads and waiting for them
  public Coefficients(double[][] prices, double threadGain, double handOffNanos) {
    this(prices, threadGain, handOffNanos, Caches.DEFAULTS, FirstRun.DEFAULTS);
  }

  private Coefficients(
      double[][] prices, double threadGain, double handOffNanos, Caches caches, FirstRun firstRun) {
    this.prices = Arrays.stream(prices).map(double[]::clone).toArray(double[][]::new);
    this.threadGain = threadGain;
    this.handOffNanos = handOffNanos;
    this.caches = caches;
    this.firstRun = firstRun;
  }

  /// The prices that serve until a store is profiled.
  public static Coefficients defaults() {
    return new Coefficients(
        Arrays.stream(Operator.values()).map(Operator::defaults).toArray(double[][]::new),
        0.7,
        60_000);
  }

  /// These prices, with those of some operators multiplied by a factor.
  public Coefficients scaled(double factor, Operator... operators) {
    Coefficients scaled = new Coefficients(prices, threadGain, handOffNanos, caches, firstRun);
    for (Operator operator : operators) {
      double[] row = scaled.prices[operator.ordinal()];
      Arrays.setAll(row, term -> factor * row[term]);
    }
    return scaled;
  }

  public Coefficients with(Caches other) {
    return new Coefficients(prices, threadGain, handOffNanos, other, firstRun);
  }

  public Coefficients with(FirstRun other) {
    return new Coefficients(prices, threadGain, handOffNanos, caches, other);
  }

  public Caches caches() {
    return caches;
  }

  public FirstRun firstRun() {
    return firstRun;
  }

  public double price(Operator operator, CostTerm term) {
    return prices[operator.ordinal()][term.ordinal()];
  }

  public double threadGain() {
    return threadGain;
  }

  public double handOffNanos() {
    return handOffNanos;
  }

  /// The time of some work on one thread.
  public double nanos(Work work) {
    double[] price = prices[work.operator().ordinal()];
    return price[0] * work.initiated()
        + price[1] * work.scattered()
        + price[2] * work.explored()
        + price[3] * work.matched()
        + price[4] * work.copied()
        + price[5];
  }

  public double nanos(List<Work> works) {
    double nanos = 0;
    for (Work work : works) {
      nanos += nanos(work);
    }
    return nanos;
  }

  /// The time of writing a result.
  public double writingNanos(double rows, int columns) {
    return rows * columns * NANOS_PER_RESULT_TERM;
  }

  /// The time of work that takes `nanos` on one thread, when it is split over `threads`.
  public double nanosOn(int threads, double nanos) {
    return threads == 1 ? nanos : handOffNanos + nanos / (1 + threadGain * (threads - 1));
  }

  /// How many of the available threads to use: one, unless more save a clear share of the time.
  public int threadsFor(double nanos, int available) {
    int worthwhile = (int) Math.min(available, nanos / (2 * Math.max(1, handOffNanos)));
    return worthwhile > 1 && nanosOn(worthwhile, nanos) < 0.85 * nanos ? worthwhile : 1;
  }
}
