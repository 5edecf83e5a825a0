package dev.kindred.learned;

/// How a model did against the statistics, on held-out patterns of one class of sizes.
///
/// @param vertices the most vertices in the class, as [#classOf] gives it
/// @param gain the geometric mean of the statistics' time to run over the model's
/// @param wins whether the model was clearly the better
/// @param adviceNanos the median time that the model took to order a pattern
public record Standing(int vertices, int patterns, double gain, boolean wins, double adviceNanos) {
  /// The classes end at 4, 8, 16, 24, 32 and 64 vertices.
  public static int classOf(int vertices) {
    return vertices <= 4 ? 4 : vertices <= 32 ? Math.ceilDiv(vertices, 8) * 8 : 64;
  }
}
