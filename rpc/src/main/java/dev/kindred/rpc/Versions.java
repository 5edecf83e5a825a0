package dev.kindred.rpc;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.rpc.replica.Edition;
import dev.kindred.rpc.replica.Replica;
import dev.kindred.rpc.replica.Shipment;
import dev.kindred.rpc.replica.Version;
import dev.kindred.store.Snapshot;
import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.graph.Graph;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The states of the graph that a node can read: the newest, which new queries get, and those just
/// before it, on which other nodes' queries may still send jobs.
final class Versions implements Replica.Viewer {
  /// Up to so many records that come together each get a state. More are a backlog, and get one.
  private static final int APPLIED_APART = 64;

  private static final int MOST_KEPT = 4096;
  private static final Duration KEPT_UNUSED = Duration.ofSeconds(3);

  /// How long a job waits for a version that is on its way here.
  private static final long PATIENCE_NANOS = 100_000_000L;

  private final Shelf shelf;
  private final Function<Catalog, ClusterGraph> opener;
  private final Consumer<Version> onShown;
  private final AtomicLong counter = new AtomicLong();
  private final Map<Long, ClusterGraph> generations = new ConcurrentHashMap<>();
  private final Cache<Graph, Version> names =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();
  private final Cache<Version, Graph> recent =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .softValues()
          .maximumSize(MOST_KEPT)
          .expireAfterAccess(KEPT_UNUSED)
          .build();

  /// For each generation that queries are reading, how many. Guarded by this.
  private final SortedMap<Long, Integer> readers = new TreeMap<>();

  private volatile @Nullable State newest;

  private record State(Edition edition, Version version, Graph graph) {}

  Versions(Shelf shelf, Function<Catalog, ClusterGraph> opener, Consumer<Version> onShown) {
    this.shelf = shelf;
    this.opener = opener;
    this.onShown = onShown;
  }

  @Override
  public Optional<Runnable> prepare(Edition edition, List<byte[]> records, Version version) {
    if (edition.generation() != 0 && !shelf.generations().containsKey(edition.generation())) {
      return Optional.empty();
    }
    State before = newest;
    Graph graph =
        before != null && before.edition().equals(edition) ? before.graph() : open(edition);
    int step = records.size() > APPLIED_APART ? records.size() : 1;
    for (int end = step; end <= records.size(); end += step) {
      if (graph instanceof DeltaGraph delta) {
        graph = Shipment.apply(delta, records.subList(end - step, end));
      }
      Version reached = version.plus((long) end - records.size());
      names.put(graph, reached);
      recent.put(reached, graph);
    }
    State next = new State(edition, version, graph);
    return Optional.of(() -> show(next));
  }

  private void show(State state) {
    synchronized (this) {
      newest = state;
      notifyAll();
    }
    onShown.accept(state.version());
  }

  private Graph open(Edition edition) {
    ClusterGraph stored = generation(edition.generation());
    return edition.hasWriter() ? new DeltaGraph(stored, null, counter) : stored;
  }

  ClusterGraph generation(long number) {
    return generations.computeIfAbsent(
        number, _ -> opener.apply(number == 0 ? Catalog.empty() : shelf.held(number).catalog()));
  }

  /// The version that new queries read.
  Version served() {
    State state = newest;
    return state == null ? Version.NONE : state.version();
  }

  /// Its generation, or zero.
  long servedGeneration() {
    State state = newest;
    return state == null ? 0 : state.edition().generation();
  }

  /// Its graph.
  Graph graph() {
    State state = newest;
    return state == null ? generation(0) : state.graph();
  }

  /// The name by which other nodes know the state that a query reads.
  Version nameOf(Graph graph) {
    return Objects.requireNonNull(names.getIfPresent(graph));
  }

  /// The state of a version, unless this node has passed it by or has yet to get it.
  Optional<Graph> named(Version version) {
    if (served().isBefore(version) && recent.getIfPresent(version) == null) {
      awaitBriefly(version);
    }
    State state = newest;
    return state != null && state.version().equals(version)
        ? Optional.of(state.graph())
        : Optional.ofNullable(recent.getIfPresent(version));
  }

  private synchronized void awaitBriefly(Version version) {
    long end = System.nanoTime() + PATIENCE_NANOS;
    try {
      while (served().isBefore(version) && end - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  synchronized Snapshot snapshot() {
    Graph graph = graph();
    long generation = servedGeneration();
    readers.merge(generation, 1, Integer::sum);
    AtomicBoolean closed = new AtomicBoolean();
    return new Snapshot() {
      @Override
      public Graph graph() {
        return graph;
      }

      @Override
      public void close() {
        synchronized (Versions.this) {
          if (!closed.getAndSet(true)) {
            readers.computeIfPresent(generation, (_, count) -> count == 1 ? null : count - 1);
          }
        }
      }
    };
  }

  /// The oldest generation that is being read.
  synchronized long oldest() {
    return Math.min(servedGeneration(), readers.isEmpty() ? Long.MAX_VALUE : readers.firstKey());
  }

  /// Lets go of the states that no job has asked for lately.
  void forgetUnused() {
    recent.cleanUp();
  }

  /// Drops a generation, unless it is the one being served.
  void drop(long generation) throws IOException {
    if (generation != servedGeneration()) {
      generations.remove(generation);
      shelf.drop(generation);
    }
  }
}
