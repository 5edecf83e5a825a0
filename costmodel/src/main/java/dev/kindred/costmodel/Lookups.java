package dev.kindred.costmodel;

/// The lists of neighbours that one step looks up along one edge of a pattern.
///
/// @param count the lookups; successive rows with the same vertex share one
/// @param vertices how many different vertices they can start from
/// @param disorder the share of lookups whose vertex lies far from the one before
/// @param constant whether they all start from one vertex that the query names
/// @param building the neighbours read to build that vertex's list, where changes or other graphs
///   keep it from lying ready
public record Lookups(
    double count, double vertices, double disorder, boolean constant, double building) {
  /// The share of ascending lookups that cost as much as scattered ones.
  private static final double ASCENDING_MISSES = 0.05;

  /// A distance between ids at which their lists no longer share cache lines or pages.
  private static final double FAR_APART = 64;

  /// Those that some rows make from a constant.
  public static Lookups ofConstant(double rows, double building) {
    return new Lookups(Math.min(rows, 1), 1, 0, true, building);
  }

  /// Those from a variable's values.
  public static Lookups ofVariable(double count, double vertices, double disorder) {
    return new Lookups(count, vertices, disorder, false, 0);
  }

  /// The disorder of a variable with `vertices` possible values, bound by a step that makes
  /// `output` rows of `input`. In a sample of those rows, its value fell `descents` times.
  public static double disorder(
      double vertices, double input, double output, int sampled, int descents) {
    // Each row's values ascend, so the more of the domain they cover the closer they lie.
    double gap = vertices / Math.max(1, output / Math.max(1, input));
    // Each descent begins another sweep through the domain, whose ids lie that much further apart.
    double sweepGap = vertices * (1 + descents) / Math.max(1, output);
    double seen = (sampled == 0 ? 1 : 3.0 * descents / sampled) + sweepGap / FAR_APART;
    return Math.min(1, ASCENDING_MISSES + Math.min(gap / FAR_APART, seen));
  }

  /// Those that miss the caches however often the plan has run.
  double scattered(Caches caches) {
    return count * caches.missRate(lists()) * disorder;
  }

  /// Those that miss the caches only in a plan's first run.
  double cold(Caches caches) {
    return lists() * (1 - caches.missRate(lists())) * disorder;
  }

  private double lists() {
    return Math.min(count, vertices);
  }
}
