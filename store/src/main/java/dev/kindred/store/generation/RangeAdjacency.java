package dev.kindred.store.generation;

import dev.kindred.store.graph.Neighbours;

/// An adjacency whose sources are all the ids of one range.
final class RangeAdjacency extends StoredAdjacency {
  private final long first;

  RangeAdjacency(Columns columns, long first) {
    super(columns);
    this.first = first;
  }

  @Override
  public long rank(long vertex) {
    return Math.clamp(vertex, first, first + sourceCount) - first;
  }

  @Override
  public long sourceAt(long rank) {
    return first + rank;
  }

  @Override
  void copySources(long from, long firstRank, long[] into, int count) {
    for (int i = 0; i < count; i++) {
      into[i] = first + firstRank + i;
    }
  }

  @Override
  public Neighbours neighbours() {
    return new Neighbours(lists.neighbours(), lists.graphs()) {
      @Override
      public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
        if (!isVerified()) {
          return locateChecked(vertices, from, to, starts, ends);
        }
        Lists rows = lists;
        long firstSource = first;
        long rowCount = sourceCount;
        for (int i = from; i < to; i++) {
          long row = vertices[i] - firstSource;
          long inside = insideMask(row, rowCount);
          starts[i] = rows.start(row & inside);
          ends[i] = rows.start((row + 1) & inside);
        }
        return to;
      }
    };
  }
}
