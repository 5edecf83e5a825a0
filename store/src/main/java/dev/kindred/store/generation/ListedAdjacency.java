package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.graph.Neighbours;

/// An adjacency whose sources are so scattered that they are listed, and found by binary search.
final class ListedAdjacency extends StoredAdjacency {
  private final CheckedColumn sources;

  ListedAdjacency(Columns columns) {
    super(columns);
    this.sources = columns.rows();
  }

  @Override
  public long rank(long vertex) {
    return sources.seek(Math.max(vertex, 0));
  }

  @Override
  public long sourceAt(long rank) {
    return sources.get(rank);
  }

  @Override
  void copySources(long from, long firstRank, long[] into, int count) {
    sources.copy(firstRank, into, count);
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
        PackedColumn listed = sources.unchecked();
        long lastRow = sourceCount - 1;
        // The ids `[low, high]` all lead to `row`, which saves searches where vertices ascend.
        long row = 0;
        long low = 1;
        long high = 0;
        for (int i = from; i < to; i++) {
          long vertex = vertices[i];
          if (vertex < low || vertex > high) {
            row = listed.seek(0, lastRow, vertex);
            low = vertex;
            high = row == lastRow ? Long.MAX_VALUE : listed.get(row);
          }
          starts[i] = rows.start(row);
          ends[i] = rows.start(listed.get(row) == vertex ? row + 1 : row);
        }
        return to;
      }
    };
  }
}
