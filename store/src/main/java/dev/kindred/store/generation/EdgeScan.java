package dev.kindred.store.generation;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Neighbours;

/// Visits all the edges of an adjacency, in order.
public final class EdgeScan {
  private static final int BATCH = 128;

  private final long[] sources = new long[BATCH];
  private final long[] starts = new long[BATCH];
  private final long[] ends = new long[BATCH];

  /// Takes one edge.
  public interface Visitor {
    void visit(long source, long neighbour, long graph);
  }

  public void run(Adjacency adjacency, Visitor visitor) {
    Neighbours lists = adjacency.neighbours();
    long from = 0;
    int count;
    while ((count = adjacency.sources(from, Long.MAX_VALUE, sources, BATCH)) > 0) {
      int located = lists.locate(sources, 0, count, starts, ends);
      for (int i = 0; i < located; i++) {
        for (long position = starts[i]; position < ends[i]; position++) {
          visitor.visit(sources[i], lists.neighbour(position), lists.graph(position));
        }
      }
      from = sources[located - 1] + 1;
    }
  }
}
