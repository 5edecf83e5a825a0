package dev.kindred.typestats;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.BitSet;

/// One vertex's neighbours, outside the engine's batches.
public record NeighbourList(Neighbours lists, long start, long end) {
  /// About how many entries of a list can be built in the time of one count without it.
  private static final long WORK_PER_COUNT = 32;

  public static NeighbourList of(Adjacency adjacency, long vertex) {
    return of(adjacency.neighbours(), vertex);
  }

  public static NeighbourList of(Neighbours lists, long vertex) {
    Neighbours.Span span = lists.locate(vertex);
    return new NeighbourList(lists, span.start(), span.end());
  }

  public long size() {
    return end - start;
  }

  public long get(long index) {
    return lists.neighbour(start + index);
  }

  /// How many of a vertex's neighbours belong to each wanted kind.
  static long[] countByKind(Adjacency adjacency, long vertex, Kinds kinds, BitSet wanted) {
    if (!countsUnbuilt(adjacency, vertex, wanted.cardinality())) {
      return of(adjacency, vertex).countByKind(kinds, wanted);
    }
    long[] counts = new long[kinds.count()];
    for (int kind = wanted.nextSetBit(0); kind >= 0; kind = wanted.nextSetBit(kind + 1)) {
      counts[kind] =
          adjacency.countUnbuilt(vertex, kinds.first(kind), kinds.end(kind)).orElseThrow();
    }
    return counts;
  }

  /// How many of a vertex's neighbours lie in some ranges.
  static long countWithin(Adjacency adjacency, long vertex, IdRanges ranges) {
    if (!countsUnbuilt(adjacency, vertex, ranges.count())) {
      return of(adjacency, vertex).countWithin(ranges);
    }
    long total = 0;
    for (int range = 0; range < ranges.count(); range++) {
      total += adjacency.countUnbuilt(vertex, ranges.from(range), ranges.to(range)).orElseThrow();
    }
    return total;
  }

  /// Whether so many ranges can be counted without building the list, and sooner than with it.
  private static boolean countsUnbuilt(Adjacency adjacency, long vertex, int ranges) {
    return adjacency.buildingWork(vertex) > WORK_PER_COUNT * ranges
        && (ranges == 0 || adjacency.countUnbuilt(vertex, 0, 0).isPresent());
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
