package dev.kindred.costmodel;

/// The processor's caches. A lookup is taken to read one line of 64 bytes.
///
/// @param nearLines the lines that one core's own caches hold
/// @param lastLines the lines that a query can keep in the last cache, which others share
/// @param memoryNanos what going on to memory adds to a lookup
public record Caches(double nearLines, double lastLines, double memoryNanos) {
  public static final int LINE_BYTES = 64;

  /// About 0.5 MiB and 15 MiB.
  public static final Caches DEFAULTS = new Caches(8_000, 250_000, 105);

  /// The usual price of a lookup in a hash table that the last cache serves.
  private static final double NEAR_MISS_NANOS =
      Operator.HASH_PROBE.defaults()[CostTerm.SCATTERED.ordinal()];

  /// The share of random lookups among some lines that miss a core's own caches, in a hot loop.
  public double missRate(double lines) {
    return missed(lines, nearLines);
  }

  /// How many such misses a lookup in a hash table of some rows is worth.
  public double tableMisses(double rows) {
    return missRate(rows) * (1 + memoryNanos / NEAR_MISS_NANOS * missed(rows, lastLines));
  }

  /// Half of the lookups miss when they spread over twice what a cache holds. The curve has no
  /// corner, since a query's other data takes a share of the cache that nobody knows.
  private static double missed(double lines, double held) {
    return lines / (lines + 2 * held);
  }
}
