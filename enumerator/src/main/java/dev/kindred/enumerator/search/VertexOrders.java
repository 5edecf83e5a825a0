package dev.kindred.enumerator.search;

import dev.kindred.typestats.CandidateSpace;
import dev.kindred.typestats.SpaceEstimator;
import java.util.ArrayList;
import java.util.List;

/// Orders a pattern's vertices from the counts of its candidates.
public final class VertexOrders {
  /// More than any growth, for a vertex that opens no arc and so can be counted at the end.
  private static final double LAST = 1000;

  private VertexOrders() {}

  /// The vertex with the fewest candidates next, of those that are joined to the ones before.
  public static List<Integer> greedy(CandidateSpace space) {
    return grow(space, (vertex, _) -> space.size(vertex));
  }

  /// The vertex next that adds the fewest rows for each further vertex that it narrows.
  public static List<Integer> byStatistics(CandidateSpace space) {
    SpaceEstimator estimator = new SpaceEstimator(space);
    long[] neighbours = space.pattern().neighbours();
    return grow(
        space,
        (vertex, before) -> {
          int open = Long.bitCount(neighbours[vertex] & ~before);
          double growth = estimator.logGrowth(vertex, before);
          return open == 0 ? LAST + growth : growth - Math.log(open);
        });
  }

  private interface Score {
    double of(int vertex, long before);
  }

  private static List<Integer> grow(CandidateSpace space, Score score) {
    long all = space.pattern().vertices();
    long[] neighbours = space.pattern().neighbours();
    List<Integer> order = new ArrayList<>();
    long joined = 0;
    for (long before = 0; before != all; before |= 1L << order.getLast()) {
      long options = (joined & ~before) == 0 ? all & ~before : joined & ~before;
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (; options != 0; options &= options - 1) {
        int vertex = Long.numberOfTrailingZeros(options);
        double own = score.of(vertex, before);
        best = own < least ? vertex : best;
        least = Math.min(least, own);
      }
      order.add(best);
      joined |= neighbours[best];
    }
    return order;
  }
}
