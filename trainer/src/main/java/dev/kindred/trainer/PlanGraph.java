package dev.kindred.trainer;

import dev.kindred.learned.Features;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/// What has been measured of one pattern's states and steps. All values are natural logarithms, of
/// rows or of microseconds.
final class PlanGraph {
  /// A step, and the least cost of the state that it leads to. That is exact if all steps have been
  /// explored, and otherwise the least that is known.
  ///
  /// @param cheapest whether no explored step into that state costs less
  record Step(long from, long to, float cost, float leastCost, boolean cheapest) {}

  record Rows(long state, float rows) {}

  private record Ends(long from, long to) {}

  final Features features;
  final List<Rows> rows = new ArrayList<>();

  /// Every timed order that takes a step gives a cost for it.
  private final Map<Ends, DoubleSummaryStatistics> costs = new LinkedHashMap<>();

  private List<List<Step>> levels = List.of();

  PlanGraph(Features features) {
    this.features = features;
  }

  void add(List<Integer> order, double[] micros) {
    long state = 0;
    for (int step = 0; step < micros.length; step++) {
      Ends ends = new Ends(state, state | 1L << order.get(step));
      costs
          .computeIfAbsent(ends, _ -> new DoubleSummaryStatistics())
          .accept(Math.log(micros[step]));
      state = ends.to();
    }
    levels = List.of();
  }

  boolean has(long from, int vertex) {
    return costs.containsKey(new Ends(from, from | 1L << vertex));
  }

  /// The explored steps, by the number of vertices that they start from.
  List<List<Step>> levels() {
    if (levels.isEmpty()) {
      Map<Long, Double> least = new HashMap<>(Map.of(0L, 0.0));
      Map<Long, Double> cheapest = new HashMap<>();
      Map<Integer, List<Ends>> bySize =
          costs.keySet().stream()
              .collect(
                  Collectors.groupingBy(
                      ends -> Long.bitCount(ends.from()), TreeMap::new, Collectors.toList()));
      levels = bySize.values().stream().map(level -> settle(level, least, cheapest)).toList();
    }
    return levels;
  }

  private List<Step> settle(List<Ends> level, Map<Long, Double> least, Map<Long, Double> cheapest) {
    for (Ends ends : level) {
      least.merge(
          ends.to(),
          Objects.requireNonNull(least.get(ends.from())) + Math.exp(costOf(ends)),
          Math::min);
      cheapest.merge(ends.to(), costOf(ends), Math::min);
    }
    return level.stream()
        .map(
            ends ->
                new Step(
                    ends.from(),
                    ends.to(),
                    (float) costOf(ends),
                    (float) Math.log(Objects.requireNonNull(least.get(ends.to()))),
                    costOf(ends) <= Objects.requireNonNull(cheapest.get(ends.to()))))
        .toList();
  }

  private double costOf(Ends ends) {
    return Objects.requireNonNull(costs.get(ends)).getAverage();
  }
}
