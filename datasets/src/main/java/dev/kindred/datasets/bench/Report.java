package dev.kindred.datasets.bench;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/// What a benchmark measured. The first endpoint is Kindred, and ratios are another's time over
/// its.
///
/// @param load the load of the data, or null if the store was there before
/// @param queriesPerSecond for each endpoint, with `clients` at once, over the queries all got
///   right
public record Report(
    String workload,
    String machine,
    long triples,
    double bytesPerTriple,
    @Nullable Load load,
    List<String> endpoints,
    List<Row> queries,
    int clients,
    List<Double> queriesPerSecond) {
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
  public record Timing(double medianMillis, double p95Millis, int runs, @Nullable String problem) {
    static Timing of(List<Double> millis) {
      List<Double> sorted = millis.stream().sorted().toList();
      return new Timing(
          sorted.get(sorted.size() / 2),
          sorted.get((int) Math.ceil(0.95 * sorted.size()) - 1),
          sorted.size(),
          null);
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
    return geometricMean(
        queries.stream()
            .map(row -> row.timings().get(endpoint))
            .filter(Timing::isTimed)
            .mapToDouble(Timing::medianMillis));
  }

  OptionalDouble meanRatio(int endpoint) {
    return geometricMean(queries.stream().flatMapToDouble(row -> row.ratio(endpoint).stream()));
  }

  private static OptionalDouble geometricMean(DoubleStream values) {
    return values.map(Math::log).average().stream().map(Math::exp).findFirst();
  }
}
