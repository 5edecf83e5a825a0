package dev.kindred.costmodel;

import java.util.List;

/// The work of the operators that read only rows.
public final class RowWork {
  /// The most groups that the engine's table for combining rows holds.
  private static final double COMBINED_GROUPS = 1 << 19;

  private RowWork() {}

  /// Building a hash table of some rows, and probing it.
  public static List<Work> hashJoin(Caches caches, double built, Flow probes) {
    double misses = caches.tableMisses(built);
    double probed = probes.input();
    return List.of(
        new Work(Operator.HASH_BUILD, built, built * misses, 0, 0, built * probes.width()),
        new Work(
            Operator.HASH_PROBE, probed, probed * misses, 0, probes.output(), probes.copied()));
  }

  /// Putting rows into groups.
  public static Work grouping(Caches caches, double rows, double groups, int width) {
    return new Work(Operator.GROUP, rows, rows * caches.missRate(groups), 0, groups, rows * width);
  }

  /// Whether grouping equal rows by a hash table leaves so many fewer than [#collapsing] them into
  /// their `runs` that it pays.
  public static boolean groupingPays(double groups, double runs) {
    return groups < Math.min(COMBINED_GROUPS, runs / 8);
  }

  /// Merging each run of equal rows into one.
  public static Work collapsing(double rows, double runs, int width) {
    return new Work(Operator.COLLAPSE, rows * Math.max(1, width), 0, 0, runs, runs * width);
  }

  public static boolean collapsingPays(double rows, double runs) {
    return runs < rows / 1.5;
  }

  /// Keeping the rows in which some pairs of ids differ.
  public static Work distinguishing(double rows, int pairs) {
    return new Work(Operator.RESTRICT, rows * (1 + pairs), 0, 0, rows, rows);
  }

  /// Evaluating an expression.
  ///
  /// @param distinct the different arguments among the rows
  /// @param nodes its operators and operands
  /// @param exactCalls its calls of functions that have no kernel
  /// @param textPasses how often it goes through a text
  public static Work evaluating(
      Flow flow, double distinct, double nodes, double exactCalls, double textPasses) {
    // Decoding a text takes about as long as two passes over it.
    double texts = textPasses == 0 ? 0 : (2 + textPasses) / 3;
    return new Work(
        Operator.EVALUATE,
        flow.input() * nodes,
        distinct * exactCalls,
        distinct * (exactCalls + texts),
        flow.output(),
        flow.copied());
  }
}
