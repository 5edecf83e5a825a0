package dev.kindred.store.delta;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Neighbours;
import java.util.function.LongUnaryOperator;

/// Leads from each named graph to its subjects, leaving out the graphs that have been emptied.
record NamedGraphs(Adjacency all, LongUnaryOperator tripleCounts) implements Adjacency {
  @Override
  public int sources(long from, long to, long[] into, int limit) {
    long[] found = new long[limit];
    int count = 0;
    for (long next = from; count < limit; ) {
      int listed = all.sources(next, to, found, limit - count);
      if (listed == 0) {
        break;
      }
      for (int index = 0; index < listed; index++) {
        into[count] = found[index];
        count += tripleCounts.applyAsLong(found[index]) > 0 ? 1 : 0;
      }
      next = found[listed - 1] + 1;
    }
    return count;
  }

  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public long edgeCount() {
    return all.edgeCount();
  }

  @Override
  public long sourceCount() {
    return all.sourceCount();
  }

  @Override
  public long rank(long vertex) {
    return all.rank(vertex);
  }

  @Override
  public long sourceAt(long rank) {
    return all.sourceAt(rank);
  }

  @Override
  public Neighbours neighbours() {
    return all.neighbours();
  }
}
