package dev.kindred.typestats;

/// What a [Move] does to an average row.
///
/// @param growth the rows that it becomes
/// @param explored the neighbours that are read: in an intersection, those of the shortest list
/// @param others the neighbours in an intersection's other lists
/// @param survival the chance that it gives any row
public record Forecast(double growth, double explored, double others, double survival) {
  static Forecast of(double growth, double explored) {
    return new Forecast(growth, explored, 0, Math.min(1, growth));
  }
}
