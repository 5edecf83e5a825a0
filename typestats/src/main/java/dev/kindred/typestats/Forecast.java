package dev.kindred.typestats;

/// What a [Move] does to an average row.
///
/// @param growth the rows that it becomes
/// @param explored the neighbours that are read: in an intersection, those of the shortest list
/// @param others the neighbours in an intersection's other lists, or those that a lone list is cut
///   short of
/// @param survival the chance that it gives any row
/// @param leaps those in which an intersection gets through its lists, if it was seen to, and
///   otherwise infinity
public record Forecast(
    double growth, double explored, double others, double survival, double leaps) {
  public Forecast(double growth, double explored, double others, double survival) {
    this(growth, explored, others, survival, Double.POSITIVE_INFINITY);
  }

  /// The length of a lone list, before it is cut down to the target's ids.
  public double listed() {
    return explored + others;
  }

  static Forecast of(double growth, double explored) {
    return new Forecast(growth, explored, 0, Math.min(1, growth));
  }
}
