package dev.kindred.rpc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import java.util.Arrays;
import java.util.stream.LongStream;

/// Fetches the lists that are asked for alone, and keeps in a bounded share of the heap those that
/// will be wanted again: long ones, such as a class's members, and blocks that were read ahead.
final class ListCache {
  private static final Read.Found EMPTY = new Read.Found(new long[1], new long[0], new long[0]);
  private static final int LONG_LIST = 4096;

  private final Partitions partitions;
  private final Partitioning layout;
  private final Cache<Key, Read.Found> kept =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(Runtime.getRuntime().maxMemory() / 16 / Long.BYTES)
          .<Key, Read.Found>weigher(
              (_, lists) ->
                  32 + lists.ends().length + lists.neighbours().length + lists.graphs().length)
          .build();

  /// The lists of the ids `[from, to)`.
  private record Key(
      long predicate,
      Direction direction,
      boolean defaultGraph,
      String named,
      boolean merged,
      long from,
      long to) {}

  /// One of the lists that were fetched together.
  record Place(Read.Found lists, int index) {}

  ListCache(Partitions partitions) {
    this.partitions = partitions;
    this.layout = partitions.catalog().partitioning();
  }

  /// A vertex's list, with the others of its block if `readsAhead` is set.
  Place list(ClusterAdjacency edges, long vertex, boolean readsAhead) {
    if (!layout.isId(vertex)) {
      return new Place(EMPTY, 0);
    }
    if (readsAhead) {
      long first = layout.blockStart(vertex);
      Read.Found block = lists(edges, first, layout.blockEnd(vertex), true);
      // An answer stops short where the lists are very long.
      if (vertex - first < block.ends().length) {
        return new Place(block, (int) (vertex - first));
      }
    }
    return new Place(lists(edges, vertex, vertex + 1, false), 0);
  }

  private Read.Found lists(ClusterAdjacency edges, long from, long to, boolean keepsShort) {
    GraphScope scope = edges.scope();
    Key key =
        new Key(
            edges.predicate(),
            edges.direction(),
            scope.defaultGraph(),
            Arrays.toString(scope.named()),
            scope.merged(),
            from,
            to);
    Read.Found found = kept.getIfPresent(key);
    if (found == null) {
      long[] vertices = LongStream.range(from, to).toArray();
      Read.Lists read = new Read.Lists(edges.predicate(), edges.direction(), scope, vertices);
      found = partitions.ask(partitions.of(vertices, 1), _ -> read).getFirst().answer();
      if (keepsShort || found.ends()[0] >= LONG_LIST) {
        kept.put(key, found);
      }
    }
    return found;
  }
}
