package dev.kindred.store.load;

import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Counts the kinds that a predicate links, from its sorted edges. For one thread.
final class LinkCounter {
  private static final int MOST_PAIRS = 4096;
  private static final int PAIRS_ALWAYS_KEPT = 256;

  /// Pairs with fewer edges than this on average say little, and would take as much space as them.
  private static final int EDGES_PER_PAIR = 4;

  private final Kinds kinds;
  private final int[] foundKinds;
  private final long[] vertices;
  private final long[] edgesByKind;

  LinkCounter(Kinds kinds) {
    this.kinds = kinds;
    foundKinds = new int[kinds.count()];
    vertices = new long[kinds.count()];
    edgesByKind = new long[kinds.count()];
  }

  /// The kinds of the sources.
  KindLinks.Formation formation(Edges edges) {
    int count = 0;
    long size = edges.size();
    long index = 0;
    while (index < size) {
      int kind = kinds.indexOf(edges.source(index));
      long end = kinds.end(kind);
      long start = index;
      long distinct = 0;
      int previous = -1;
      for (; index < size && edges.source(index) < end; index++) {
        distinct += (previous - edges.source(index)) >>> 31;
        previous = edges.source(index);
      }
      foundKinds[count] = kind;
      vertices[count] = distinct;
      edgesByKind[count++] = index - start;
    }
    return new KindLinks.Formation(
        Arrays.copyOf(foundKinds, count),
        Arrays.copyOf(vertices, count),
        Arrays.copyOf(edgesByKind, count));
  }

  /// The pairs of kinds in forward edges whose formation is `subjects`, or null if too many.
  KindLinks.@Nullable Derivation derivation(Edges edges, KindLinks.Formation subjects) {
    long limit = Math.clamp(edges.size() / EDGES_PER_PAIR, PAIRS_ALWAYS_KEPT, MOST_PAIRS);
    int capacity = (int) Math.min(limit, edges.size());
    int[] subjectKinds = new int[capacity];
    int[] objectKinds = new int[capacity];
    long[] counts = new long[capacity];
    int pairs = 0;
    long start = 0;
    Arrays.fill(edgesByKind, 0);
    for (int subject = 0; subject < subjects.kinds().length; subject++) {
      long end = start + subjects.edges()[subject];
      int found = countObjectKinds(edges, start, end);
      if (pairs + found > capacity) {
        return null;
      }
      for (int i = 0; i < found; i++) {
        subjectKinds[pairs] = subjects.kinds()[subject];
        objectKinds[pairs] = foundKinds[i];
        counts[pairs++] = edgesByKind[foundKinds[i]];
        edgesByKind[foundKinds[i]] = 0;
      }
      start = end;
    }
    return new KindLinks.Derivation(
        Arrays.copyOf(subjectKinds, pairs),
        Arrays.copyOf(objectKinds, pairs),
        Arrays.copyOf(counts, pairs));
  }

  private int countObjectKinds(Edges edges, long from, long to) {
    int found = 0;
    int kind = 0;
    for (long index = from; index < to; index++) {
      int object = edges.neighbour(index);
      if (object < kinds.first(kind) || object >= kinds.end(kind)) {
        kind = kinds.indexOf(object);
      }
      if (edgesByKind[kind]++ == 0) {
        foundKinds[found++] = kind;
      }
    }
    Arrays.sort(foundKinds, 0, found);
    return found;
  }
}
