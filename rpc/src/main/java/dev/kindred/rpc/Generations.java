package dev.kindred.rpc;

import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import java.io.IOException;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/// The generations that a node can read, which one new queries get, and which are still in use.
final class Generations {
  private final Shelf shelf;
  private final Function<Catalog, ClusterGraph> opener;
  private final Map<Long, ClusterGraph> graphs = new ConcurrentHashMap<>();

  /// For each generation that queries are reading, how many. Guarded by this.
  private final SortedMap<Long, Integer> readers = new TreeMap<>();

  private volatile long served;

  Generations(Shelf shelf, Function<Catalog, ClusterGraph> opener) throws IOException {
    this.shelf = shelf;
    this.opener = opener;
    this.served = shelf.served();
  }

  long version() {
    return served;
  }

  ClusterGraph graph(long generation) {
    return graphs.computeIfAbsent(
        generation,
        _ -> opener.apply(generation == 0 ? Catalog.empty() : shelf.held(generation).catalog()));
  }

  synchronized Snapshot snapshot() {
    ClusterGraph graph = graph(served);
    readers.merge(served, 1, Integer::sum);
    AtomicBoolean closed = new AtomicBoolean();
    return new Snapshot() {
      @Override
      public Graph graph() {
        return graph;
      }

      @Override
      public void close() {
        synchronized (Generations.this) {
          if (!closed.getAndSet(true)) {
            readers.computeIfPresent(graph.version(), (_, count) -> count == 1 ? null : count - 1);
          }
        }
      }
    };
  }

  synchronized long oldest() {
    return readers.isEmpty() ? served : readers.firstKey();
  }

  /// Gives new queries a generation, unless they get a later one already.
  synchronized void serve(long generation) throws IOException {
    if (generation > served) {
      shelf.noteServed(shelf.held(generation).catalog().generation());
      served = generation;
    }
  }

  /// Drops a generation, unless it is the one being served.
  synchronized void drop(long generation) throws IOException {
    if (generation != served) {
      graphs.remove(generation);
      shelf.drop(generation);
    }
  }
}
