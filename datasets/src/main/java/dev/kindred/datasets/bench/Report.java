package dev.kindred.datasets.bench;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// What a benchmark measured. The first endpoint is Kindred, and ratios are another's time over
/// its.
///
/// @param load the load of the data, or null if the store was there before
/// @param queriesPerSecond for each endpoint, with `clients` at once, over the queries all got
///   right
/// @param newTexts whether each request had a text that was never sent before
public record Report(
    String workload,
    String machine,
    long triples,
    double bytesPerTriple,
    @Nullable Load load,
    List<String> endpoints,
    List<Row> queries,
    int clients,
    List<Double> queriesPerSecond,
    boolean newTexts) {
  /// A report on repeated texts.
  public Report(
      String workload,
      String machine,
      long triples,
      double bytesPerTriple,
      @Nullable Load load,
      List<String> endpoints,
      List<Row> queries,
      int clients,
      List<Double> queriesPerSecond) {
    this(
        workload,
        machine,
        triples,
        bytesPerTriple,
        load,
        endpoints,
        queries,
        clients,
        queriesPerSecond,
        false);
  }

  public record Load(double seconds, double triplesPerSecond) {}

  /// One query, with a timing for each endpoint.
  public record Row(String name, long rows, List<Timing> timings) {
    /// Whether every endpoint gave Kindred's answer.
    public boolean isAgreed() {
      return timings.stream().allMatch(Timing::isTimed);
    }

    /// An endpoint's time over Kindred's, if both were timed.
    OptionalDouble ratio(int endpoint) {
      return timings.getFirst().isTimed() && timings.get(endpoint).isTimed()
          ? OptionalDouble.of(
              timings.get(endpoint).medianMillis() / timings.getFirst().medianMillis())
          : OptionalDouble.empty();
    }
  }

  /// One endpoint's times on one query.
  ///
  /// @param problem why it was not timed, or null
  /// @param firstMillis its first run, which is not among the others, or zero if that is not known
  public record Timing(
      double medianMillis,
      double p95Millis,
      int runs,
      @Nullable String problem,
      double firstMillis) {
    public Timing(double medianMillis, double p95Millis, int runs, @Nullable String problem) {
      this(medianMillis, p95Millis, runs, problem, 0);
    }

    static Timing of(List<Double> millis, double firstMillis) {
      List<Double> sorted = millis.stream().sorted().toList();
      return new Timing(
          sorted.get(sorted.size() / 2),
          sorted.get((int) Math.ceil(0.95 * sorted.size()) - 1),
          sorted.size(),
          null,
          firstMillis);
    }

    static Timing none(String problem) {
      return new Timing(0, 0, 0, problem);
    }

    boolean isTimed() {
      return problem == null;
    }
  }

  /// The geometric mean of an endpoint's medians, over the queries that it was timed on.
  OptionalDouble meanMillis(int endpoint) {
    return mean(endpoint, Timing::medianMillis);
  }

  OptionalDouble meanFirstMillis(int endpoint) {
    return mean(endpoint, Timing::firstMillis);
  }

  OptionalDouble meanRatio(int endpoint) {
    return geometricMean(queries.stream().flatMapToDouble(row -> row.ratio(endpoint).stream()));
  }

  private OptionalDouble mean(int endpoint, ToDoubleFunction<Timing> figure) {
    return geometricMean(
        queries.stream()
            .map(row -> row.timings().get(endpoint))
            .filter(Timing::isTimed)
            .mapToDouble(figure)
            .filter(millis -> millis > 0));
  }

  private static OptionalDouble geometricMean(DoubleStream values) {
    return values.map(Math::log).average().stream().map(Math::exp).findFirst();
  }
}
