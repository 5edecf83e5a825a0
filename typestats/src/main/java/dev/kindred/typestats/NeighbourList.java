package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalLong;

/// One vertex's neighbours, outside the engine's batches.
public record NeighbourList(Neighbours lists, long start, long end) {
  /// About how many entries of a list can be built in the time of one count without it.
  private static final long WORK_PER_COUNT = 32;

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

  /// How many of a vertex's neighbours belong to each wanted kind.
  static long[] countByKind(Adjacency adjacency, long vertex, Kinds kinds, BitSet wanted) {
    if (adjacency.buildingWork(vertex) <= WORK_PER_COUNT * wanted.cardinality()) {
      return of(adjacency, vertex).countByKind(kinds, wanted);
    }
    long[] counts = new long[kinds.count()];
    for (int kind = wanted.nextSetBit(0); kind >= 0; kind = wanted.nextSetBit(kind + 1)) {
      OptionalLong count = adjacency.countUnbuilt(vertex, kinds.first(kind), kinds.end(kind));
      if (count.isEmpty()) {
        return of(adjacency, vertex).countByKind(kinds, wanted);
      }
      counts[kind] = count.getAsLong();
    }
    return counts;
  }

  /// How many of a vertex's neighbours lie in some ranges.
  static long countWithin(Adjacency adjacency, long vertex, IdRanges ranges) {
    if (adjacency.buildingWork(vertex) <= WORK_PER_COUNT * ranges.count()) {
      return of(adjacency, vertex).countWithin(ranges);
    }
    long total = 0;
    for (int range = 0; range < ranges.count(); range++) {
      OptionalLong count = adjacency.countUnbuilt(vertex, ranges.from(range), ranges.to(range));
      if (count.isEmpty()) {
        return of(adjacency, vertex).countWithin(ranges);
      }
      total += count.getAsLong();
    }
    return total;
  }

  private long[] countByKind(Kinds kinds, BitSet wanted) {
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
