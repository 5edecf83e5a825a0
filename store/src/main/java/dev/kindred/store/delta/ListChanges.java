package dev.kindred.store.delta;

import dev.kindred.store.graph.GraphScope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;

/// The toggled edges of one predicate in one direction.
final class ListChanges {
  static final ListChanges NONE = new ListChanges(Keys.EMPTY, Keys.EMPTY, new long[1]);

  private static final int FILTER_BITS_PER_EDGE = 32;

  /// Each as its source, its neighbour and its graph.
  final Keys edges;

  /// The vertices that have had an edge here and have none stored, each followed by two zeros.
  final Keys newSources;

  /// Long lists as they were last merged, by scope and source.
  final Map<GraphScope, Map<Long, long[][]>> merged =
      Collections.synchronizedMap(new IdentityHashMap<>());

  /// The ids that those lists hold together.
  final AtomicLong mergedLength = new AtomicLong();

  /// A bit for the low bits of each changed source. Later versions set more bits in the same array,
  /// which can only make this one look at a list in vain.
  private final long[] filter;

  private ListChanges(Keys edges, Keys newSources, long[] filter) {
    this.edges = edges;
    this.newSources = newSources;
    this.filter = filter;
  }

  boolean mayHaveChanged(long vertex) {
    return (filter[(int) (vertex >>> 6) & (filter.length - 1)] >>> vertex & 1) != 0;
  }

  /// These changes with some distinct edges toggled, given the vertices that have stored ones.
  ListChanges toggle(List<long[]> unsorted, LongPredicate isStoredSource) {
    List<long[]> toggled = Keys.sorted(unsorted);
    Keys all = edges.toggleSorted(toggled);
    long[] bits = filter;
    if (edges.size() == 0
        || (long) all.size() * FILTER_BITS_PER_EDGE > 2L * Long.SIZE * bits.length) {
      bits = new long[Integer.highestOneBit(4 + all.size())];
      long[] keys = all.slice(0, all.size());
      for (int position = 0; position < keys.length; position += Keys.WIDTH) {
        set(bits, keys[position]);
      }
    }
    List<long[]> added = new ArrayList<>();
    long previous = -1;
    for (long[] edge : toggled) {
      long source = edge[0];
      set(bits, source);
      if (source != previous
          && !isStoredSource.test(source)
          && !newSources.contains(source, 0, 0)) {
        added.add(new long[] {source, 0, 0});
      }
      previous = source;
    }
    return new ListChanges(all, newSources.toggleSorted(added), bits);
  }

  private static void set(long[] bits, long vertex) {
    bits[(int) (vertex >>> 6) & (bits.length - 1)] |= 1L << vertex;
  }
}
