package dev.kindred.typestats;

import dev.kindred.store.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/// A set of ids, as ascending half-open ranges that do not touch.
public final class IdRanges {
  public static final IdRanges NONE = new IdRanges(new long[0]);

  private final long[] bounds;

  private IdRanges(long[] bounds) {
    this.bounds = bounds;
  }

  public static IdRanges of(long from, long to) {
    return from < to ? new IdRanges(new long[] {from, to}) : NONE;
  }

  /// The set of some ascending ids.
  public static IdRanges points(long[] ids) {
    Builder builder = new Builder();
    for (long id : ids) {
      builder.add(id, id + 1);
    }
    return builder.build();
  }

  /// The first id and the end of each range, in turn.
  public long[] bounds() {
    return IntStream.range(0, 2 * count())
        .mapToLong(place -> place % 2 == 0 ? from(place / 2) : to(place / 2))
        .toArray();
  }

  public int count() {
    return bounds.length / 2;
  }

  public boolean isEmpty() {
    return bounds.length == 0;
  }

  public long from(int range) {
    return bounds[2 * range];
  }

  public long to(int range) {
    return bounds[2 * range + 1];
  }

  /// The smallest id of a set that is not empty.
  public long first() {
    return bounds[0];
  }

  /// One past the largest id of a set that is not empty.
  public long end() {
    return bounds[bounds.length - 1];
  }

  public long size() {
    long size = 0;
    for (int range = 0; range < count(); range++) {
      size += to(range) - from(range);
    }
    return size;
  }

  /// How many of the ids `[from, to)` the set holds.
  public long sizeWithin(long from, long to) {
    long size = 0;
    for (int range = boundsUpTo(from) / 2; range < count() && from(range) < to; range++) {
      size += Math.min(to, to(range)) - Math.max(from, from(range));
    }
    return size;
  }

  public boolean contains(long id) {
    return (boundsUpTo(id) & 1) == 1;
  }

  private int boundsUpTo(long id) {
    int low = 0;
    int length = bounds.length;
    while (length > 1) {
      int half = length >>> 1;
      low += half & (int) ((bounds[low + half - 1] - id - 1) >> 63);
      length -= half;
    }
    return length == 1 && bounds[low] <= id ? low + 1 : low;
  }

  public IdRanges intersect(IdRanges other) {
    Builder builder = new Builder();
    int mine = 0;
    int theirs = 0;
    while (mine < count() && theirs < other.count()) {
      builder.add(Math.max(from(mine), other.from(theirs)), Math.min(to(mine), other.to(theirs)));
      if (to(mine) < other.to(theirs)) {
        mine++;
      } else {
        theirs++;
      }
    }
    return builder.build();
  }

  /// Its ids that another set lacks. It searches the other set, which may be far larger.
  public IdRanges minus(IdRanges other) {
    if (isEmpty() || other.isEmpty() || other.end() <= first() || other.first() >= end()) {
      return this;
    }
    Builder builder = new Builder();
    int theirs = 0;
    for (int mine = 0; mine < count(); mine++) {
      long start = from(mine);
      if (theirs < other.count() && other.to(theirs) <= start) {
        theirs++;
      }
      if (theirs < other.count() && other.to(theirs) <= start) {
        theirs = other.boundsUpTo(start) / 2;
      }
      for (int cut = theirs; cut < other.count() && other.from(cut) < to(mine); cut++) {
        builder.add(start, other.from(cut));
        start = other.to(cut);
        theirs = cut;
      }
      builder.add(start, to(mine));
    }
    return builder.build();
  }

  /// Its ids among `[from, to)`.
  public IdRanges within(long from, long to) {
    Builder builder = new Builder();
    for (int range = boundsUpTo(from) / 2; range < count() && from(range) < to; range++) {
      builder.add(Math.max(from, from(range)), Math.min(to, to(range)));
    }
    return builder.build();
  }

  /// The ids among `[from, to)` that it lacks.
  public IdRanges gapsWithin(long from, long to) {
    Builder builder = new Builder();
    long start = from;
    for (int range = boundsUpTo(from) / 2; range < count() && from(range) < to; range++) {
      builder.add(start, from(range));
      start = to(range);
    }
    builder.add(start, to);
    return builder.build();
  }

  /// The ids of any of many sets.
  public static IdRanges unionOf(List<IdRanges> sets) {
    int half = sets.size() / 2;
    if (half == 0) {
      return sets.isEmpty() ? NONE : sets.getFirst();
    }
    return unionOf(sets.subList(0, half)).union(unionOf(sets.subList(half, sets.size())));
  }

  public IdRanges union(IdRanges other) {
    Builder builder = new Builder();
    int mine = 0;
    int theirs = 0;
    while (mine < count() || theirs < other.count()) {
      if (theirs == other.count() || (mine < count() && from(mine) <= other.from(theirs))) {
        builder.add(from(mine), to(mine++));
      } else {
        builder.add(other.from(theirs), other.to(theirs++));
      }
    }
    return builder.build();
  }

  /// All the ids of a small set.
  public long[] toArray() {
    long[] ids = new long[Math.toIntExact(size())];
    int next = 0;
    for (int range = 0; range < count(); range++) {
      for (long id = from(range); id < to(range); id++) {
        ids[next++] = id;
      }
    }
    return ids;
  }

  /// Whether it holds all the recent terms of a graph that has some.
  public boolean holdsRecent(Graph graph) {
    long first = graph.kinds().firstRecent();
    long end = graph.dictionary().size();
    return first < end && sizeWithin(first, end) == end - first;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof IdRanges ranges && Arrays.equals(bounds, ranges.bounds);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bounds);
  }

  @Override
  public String toString() {
    return size() + " ids in " + count() + (count() == 1 ? " range" : " ranges");
  }

  /// Takes ranges in order of their starts.
  public static final class Builder {
    private long[] bounds = new long[4];
    private int length;

    public void add(long from, long to) {
      if (from >= to) {
        return;
      }
      if (length > 0 && from <= bounds[length - 1]) {
        bounds[length - 1] = Math.max(to, bounds[length - 1]);
        return;
      }
      if (length == bounds.length) {
        bounds = Arrays.copyOf(bounds, 2 * length);
      }
      bounds[length++] = from;
      bounds[length++] = to;
    }

    public void add(IdRanges ranges) {
      for (int range = 0; range < ranges.count(); range++) {
        add(ranges.from(range), ranges.to(range));
      }
    }

    public IdRanges build() {
      return new IdRanges(Arrays.copyOf(bounds, length));
    }
  }
}
