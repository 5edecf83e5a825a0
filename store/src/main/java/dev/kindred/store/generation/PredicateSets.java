package dev.kindred.store.generation;

import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import org.jspecify.annotations.Nullable;

/// Each vertex's predicates in one direction. The sets are the nodes of a trie: a node is its
/// parent's set and one greater predicate, and node zero is the empty set.
final class PredicateSets {
  static final long[] NO_PREDICATES = {};
  private static final int CACHED_SETS = 1 << 10;

  private final CheckedColumn nodes;
  private final CheckedColumn parents;
  private final CheckedColumn predicates;

  /// Threads race harmlessly here, because an entry's fields are final.
  private final @Nullable Cached[] cache;

  private record Cached(long node, long[] predicates) {}

  PredicateSets(RecordReader record) {
    nodes = record.column();
    parents = record.column();
    predicates = record.column();
    cache = new Cached[(int) Math.min(parents.size(), CACHED_SETS)];
  }

  long[] of(long vertex) {
    if (vertex < 0 || vertex >= nodes.size()) {
      return NO_PREDICATES;
    }
    long node = nodes.get(vertex);
    int slot = (int) (node & (CACHED_SETS - 1));
    Cached cached = cache[slot];
    if (cached == null || cached.node() != node) {
      cached = new Cached(node, members(node));
      cache[slot] = cached;
    }
    return cached.predicates();
  }

  private long[] members(long set) {
    int size = 0;
    for (long node = set; node != 0; node = parents.get(node)) {
      size++;
    }
    long[] members = new long[size];
    for (long node = set; node != 0; node = parents.get(node)) {
      members[--size] = predicates.get(node);
    }
    return members;
  }
}
