package dev.kindred.store.generation;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;

/// The edges of a predicate with a graph column, in a scope that hides or merges some of them.
record ScopedAdjacency(StoredAdjacency stored, GraphScope scope, boolean isExact, long edgeCount)
    implements Adjacency {
  private static final int BUFFER_LIMIT = 1 << 16;
  private static final int REMEMBERED_LISTS = 16;

  /// Shorter lists are built again more cheaply than a hub's, which they would displace.
  private static final int REMEMBERED_DEGREE = 8;

  @Override
  public long sourceCount() {
    return stored.sourceCount();
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    return stored.sources(from, to, into, limit);
  }

  @Override
  public long rank(long vertex) {
    return stored.rank(vertex);
  }

  @Override
  public long sourceAt(long rank) {
    return stored.sourceAt(rank);
  }

  @Override
  public boolean leavesAll(long from, long to) {
    return isExact && stored.leavesAll(from, to);
  }

  @Override
  public long buildingWork(long vertex) {
    return stored.neighbours().locate(vertex).size();
  }

  @Override
  public Neighbours neighbours() {
    return new FilteringReader(stored, scope);
  }

  private static final class FilteringReader extends Neighbours {
    private final Neighbours unfiltered;
    private final GraphScope scope;
    private final long[] knownVertices = new long[REMEMBERED_LISTS];
    private final long[] knownStarts = new long[REMEMBERED_LISTS];
    private final long[] knownEnds = new long[REMEMBERED_LISTS];

    FilteringReader(StoredAdjacency stored, GraphScope scope) {
      super(stored.lists.neighbours(), stored.lists.graphs());
      unfiltered = stored.neighbours();
      this.scope = scope;
      Arrays.fill(knownVertices, Dictionary.NONE);
    }

    @Override
    public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
      for (int i = from; i < to; i++) {
        long vertex = vertices[i];
        int slot = (int) vertex & (REMEMBERED_LISTS - 1);
        if (vertex >= 0 && knownVertices[slot] == vertex) {
          starts[i] = knownStarts[slot];
          ends[i] = knownEnds[slot];
          continue;
        }
        if (bufferSize() >= BUFFER_LIMIT) {
          if (i > from) {
            return i;
          }
          clearBuffer();
          Arrays.fill(knownVertices, Dictionary.NONE);
        }
        unfiltered.locate(vertices, i, i + 1, starts, ends);
        long start = starts[i];
        long end = ends[i];
        if (!showsAll(start, end)) {
          starts[i] = bufferEnd();
          appendShown(start, end);
          ends[i] = bufferEnd();
        }
        if (end - start >= REMEMBERED_DEGREE) {
          knownVertices[slot] = vertex;
          knownStarts[slot] = starts[i];
          knownEnds[slot] = ends[i];
        }
      }
      return to;
    }

    private boolean showsAll(long start, long end) {
      long previous = Dictionary.NONE;
      for (long position = start; position < end; position++) {
        if (!shows(position, previous)) {
          return false;
        }
        previous = neighbour(position);
      }
      return true;
    }

    private void appendShown(long start, long end) {
      long previous = Dictionary.NONE;
      for (long position = start; position < end; position++) {
        if (shows(position, previous)) {
          previous = neighbour(position);
          append(previous, graph(position));
        }
      }
    }

    private boolean shows(long position, long previousShown) {
      return scope.includes(graph(position))
          && !(scope.merged() && neighbour(position) == previousShown);
    }
  }
}
