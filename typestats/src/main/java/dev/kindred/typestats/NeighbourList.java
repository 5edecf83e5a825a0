package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.BitSet;

/// One vertex's neighbours, outside the engine's batches.
public record NeighbourList(Neighbours lists, long start, long end) {
  public static NeighbourList of(Adjacency adjacency, long vertex) {
    return of(adjacency.neighbours(), vertex);
  }

  public static NeighbourList of(Neighbours lists, long vertex) {
    long[] starts = new long[1];
    long[] ends = new long[1];
    lists.locate(new long[] {vertex}, 0, 1, starts, ends);
    return new NeighbourList(lists, starts[0], ends[0]);
  }

  public long size() {
    return end - start;
  }

  public long get(long index) {
    return lists.neighbour(start + index);
  }

  /// How many of the neighbours belong to each kind.
  long[] countByKind(Kinds kinds, BitSet wanted) {
    long[] counts = new long[kinds.count()];
    long position = start;
    while (position < end) {
      int kind = wanted.nextSetBit(kinds.indexOf(lists.neighbour(position)));
      if (kind < 0) {
        break;
      }
      long first = lists.gallop(position, end, kinds.first(kind));
      // No kind has more members than its size, unless graphs repeat them.
      long likelyEnd = Math.min(end, first + kinds.size(kind));
      position = lists.seek(first, likelyEnd, kinds.end(kind));
      position = lists.gallop(position, end, kinds.end(kind));
      counts[kind] = position - first;
    }
    return counts;
  }

  /// The same for each of some kinds, in their order.
  long[] countByPlace(Kinds kinds, int[] wanted) {
    BitSet set = new BitSet();
    Arrays.stream(wanted).forEach(set::set);
    long[] counts = countByKind(kinds, set);
    return Arrays.stream(wanted).mapToLong(kind -> counts[kind]).toArray();
  }

  public long countWithin(IdRanges ranges) {
    long count = 0;
    long position = start;
    for (int range = 0; range < ranges.count() && position < end; range++) {
      long first = lists.gallop(position, end, ranges.from(range));
      position = lists.gallop(first, end, ranges.to(range));
      count += position - first;
    }
    return count;
  }
}
