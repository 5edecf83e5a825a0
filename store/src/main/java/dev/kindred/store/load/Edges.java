package dev.kindred.store.load;

import org.jspecify.annotations.Nullable;

/// Some edges in scratch space. A pair holds the source in its high half and the neighbour in its
/// low half, so that pairs sort as numbers.
///
/// @param graphs each edge's graph, or null if all are in the default graph
record Edges(Longs pairs, @Nullable Ints graphs) {
  static long pair(int source, int neighbour) {
    return (long) source << Integer.SIZE | neighbour;
  }

  long size() {
    return pairs.size();
  }

  int source(long index) {
    return (int) (pairs.get(index) >>> Integer.SIZE);
  }

  int neighbour(long index) {
    return (int) pairs.get(index);
  }

  int graph(long index) {
    return graphs == null ? QuadSpool.DEFAULT_GRAPH : graphs.get(index);
  }

  /// The end of the run of edges that share the source of the one at `from`.
  long rowEnd(long from) {
    int source = source(from);
    long size = size();
    long end = from + 1;
    while (end < size && source(end) == source) {
      end++;
    }
    return end;
  }

  Edges slice(long from, long to) {
    return new Edges(pairs.slice(from, to), graphs == null ? null : graphs.slice(from, to));
  }

  /// Replaces provisional numbers by ids.
  void renumber(Ints ids) {
    for (long index = 0, size = size(); index < size; index++) {
      pairs.set(index, pair(ids.get(source(index)), ids.get(neighbour(index))));
      if (graphs != null && graphs.get(index) != QuadSpool.DEFAULT_GRAPH) {
        graphs.set(index, ids.get(graphs.get(index)));
      }
    }
  }

  void reverse() {
    for (long index = 0, size = size(); index < size; index++) {
      pairs.set(index, Long.rotateLeft(pairs.get(index), Integer.SIZE));
    }
  }

  /// Sorts by source, neighbour and graph.
  void sort(Sorter sorter) {
    sorter.sort(pairs, graphs, 0, size());
    if (graphs == null) {
      return;
    }
    for (long from = 0, to; from < size(); from = to) {
      to = pairs.runEnd(from, size());
      if (to - from > 1) {
        sortGraphs(graphs, from, to, sorter);
      }
    }
  }

  /// Sorts the graphs of one triple, borrowing the space of its pairs: there may be millions.
  private void sortGraphs(Ints column, long from, long to, Sorter sorter) {
    long pair = pairs.get(from);
    for (long index = from; index < to; index++) {
      pairs.set(index, column.get(index) + 1L);
    }
    sorter.sort(pairs, null, from, to);
    for (long index = from; index < to; index++) {
      column.set(index, (int) (pairs.get(index) - 1));
      pairs.set(index, pair);
    }
  }

  /// Drops the repeats among sorted edges, in place, and returns what is left.
  Edges distinct() {
    long kept = 0;
    for (long index = 0, size = size(); index < size; index++) {
      long pair = pairs.get(index);
      if (kept == 0 || pair != pairs.get(kept - 1) || graph(index) != graph(kept - 1)) {
        pairs.set(kept, pair);
        if (graphs != null) {
          graphs.set(kept, graphs.get(index));
        }
        kept++;
      }
    }
    return slice(0, kept);
  }
}
