package dev.kindred.store.delta;

import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;

/// A stored adjacency with changes laid over it. An unchanged list is still read in place.
///
/// @param stored the stored edges of all graphs
/// @param showsAll whether the scope shows each of those as it is
/// @param isFar whether those lie in partitions, so that their ranks are estimates
record ChangedAdjacency(
    Adjacency stored,
    boolean showsAll,
    boolean isFar,
    ListChanges changes,
    GraphScope scope,
    boolean isExact,
    long edgeCount)
    implements Adjacency {
  private static final int BUFFER_LIMIT = 1 << 16;

  /// Lists from this length up are kept once merged, until they fill a share of the heap.
  private static final int LONG_LIST = 24;

  private static final long KEPT_IDS = Runtime.getRuntime().maxMemory() / 1024;

  /// The most changes whose sources are read to see that none has lost its last edge.
  private static final int CHECKED_CHANGES = 256;

  @Override
  public long sourceCount() {
    return stored.sourceCount() + changes.newSources.size();
  }

  @Override
  public long rank(long vertex) {
    return stored.rank(vertex) + changes.newSources.rank(vertex);
  }

  @Override
  public long sourceAt(long rank) {
    int extra = changes.newSources.size();
    long lastNew = extra == 0 ? 0 : changes.newSources.slice(extra - 1, extra)[0];
    long low = rank < extra ? 0 : stored.sourceAt(rank - extra);
    long high =
        rank < stored.sourceCount()
            ? stored.sourceAt(rank)
            : Math.max(
                lastNew, stored.sourceCount() == 0 ? 0 : stored.sourceAt(stored.sourceCount() - 1));
    return Adjacency.searchRank(rank, low, high, this::rank);
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    int count = stored.sources(from, to, into, limit);
    int first = changes.newSources.rank(from);
    int last =
        Math.clamp(
            changes.newSources.rank(count == limit && count > 0 ? into[count - 1] : to),
            first,
            first + limit);
    if (first == last) {
      return count;
    }
    long[] added = changes.newSources.slice(first, last);
    long[] all = Arrays.copyOf(into, count + last - first);
    for (int index = count; index < all.length; index++) {
      all[index] = added[(index - count) * Keys.WIDTH];
    }
    Arrays.sort(all);
    System.arraycopy(all, 0, into, 0, Math.min(limit, all.length));
    return Math.min(limit, all.length);
  }

  @Override
  public Optional<long[]> spreadSources(long[] bounds, long stride, int limit) {
    LongStream.Builder added = LongStream.builder();
    for (int place = 0; place < bounds.length; place += 2) {
      int end = changes.newSources.rank(bounds[place + 1]);
      long first = Math.ceilDiv(changes.newSources.rank(bounds[place]), stride) * stride;
      for (long rank = first; rank < end; rank += stride) {
        added.add(changes.newSources.slice((int) rank, (int) rank + 1)[0]);
      }
    }
    return stored
        .spreadSources(bounds, stride, limit)
        .map(ids -> LongStream.concat(Arrays.stream(ids), added.build()).sorted().toArray());
  }

  @Override
  public long buildingWork(long vertex) {
    int toggled = changes.edges.rank(vertex + 1) - changes.edges.rank(vertex);
    if ((showsAll && toggled == 0)
        || changes.merged.getOrDefault(scope, Map.of()).containsKey(vertex)) {
      return 0;
    }
    return stored.neighbours().locate(vertex).size() + toggled;
  }

  /// Each write to a class would otherwise have the next plan merge all of its members.
  @Override
  public OptionalLong countUnbuilt(long vertex, long from, long to) {
    if (!(showsAll && isExact && scope.merged())) {
      return OptionalLong.empty();
    }
    Neighbours reader = stored.neighbours();
    Neighbours.Span list = reader.locate(vertex);
    long position = reader.seek(list.start(), list.end(), /* target= */ from);
    long end = reader.seek(position, list.end(), to);
    int first = changes.edges.rank(vertex, from);
    int last = changes.edges.rank(vertex, to);
    long count = end - position + last - first;
    // A toggled edge that is stored has been removed, and has so far been counted twice.
    long[] toggled = position == end ? new long[0] : changes.edges.slice(first, last);
    for (int key = 0; key < toggled.length && position < end; key += Keys.WIDTH) {
      position = reader.gallop(position, end, toggled[key + 1]);
      count -= position < end && reader.neighbour(position) == toggled[key + 1] ? 2 : 0;
    }
    return OptionalLong.of(count);
  }

  @Override
  public Optional<Patch> patch(long vertex) {
    if (!(showsAll && isExact && scope.merged() && changes.mayHaveChanged(vertex))) {
      return Optional.empty();
    }
    long[] keys = changes.edges.startingWith(vertex);
    long[] toggled = new long[keys.length / Keys.WIDTH];
    for (int key = 0; key < toggled.length; key++) {
      toggled[key] = keys[key * Keys.WIDTH + 1];
    }
    return toggled.length == 0 ? Optional.empty() : Optional.of(new Patch(stored, toggled));
  }

  @Override
  public boolean leavesAll(long from, long to) {
    return showsAll
        && !isFar
        && rank(to) - rank(from) == to - from
        && haveEdges(changes.edges, from, to)
        && haveEdges(changes.newSources, from, to);
  }

  /// Whether the vertices among `[from, to)` with which some keys start are few, and all have
  /// edges.
  private boolean haveEdges(Keys keys, long from, long to) {
    int first = keys.rank(from);
    int last = keys.rank(to);
    if (first == last || last - first > CHECKED_CHANGES) {
      return first == last;
    }
    long[] changed = keys.slice(first, last);
    Neighbours reader = neighbours();
    for (int key = 0; key < changed.length; key += Keys.WIDTH) {
      if (reader.locate(changed[key]).size() == 0) {
        return false;
      }
    }
    return true;
  }

  @Override
  public Neighbours neighbours() {
    return new Reader(stored.neighbours());
  }

  @Override
  public Neighbours neighboursOneByOne() {
    return new Reader(stored.neighboursOneByOne());
  }

  private final class Reader extends Neighbours {
    private final Neighbours unchanged;

    /// Whether merged lists are kept for other readers, as they are in the scopes that all share.
    private final Map<Long, long[][]> kept;

    @SuppressWarnings("ReferenceEquality") // The shared scopes are constants.
    Reader(Neighbours unchanged) {
      super(unchanged);
      this.unchanged = unchanged;
      this.kept =
          scope == GraphScope.DEFAULT || scope == GraphScope.EACH
              ? changes.merged.computeIfAbsent(scope, _ -> new ConcurrentHashMap<>())
              : new HashMap<>();
    }

    @Override
    public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
      clearBuffer();
      int located = unchanged.locate(vertices, from, to, starts, ends);
      attachAllOf(unchanged);
      for (int index = from; index < located; index++) {
        long vertex = vertices[index];
        if (showsAll && !changes.mayHaveChanged(vertex)) {
          continue;
        }
        if (index > from && vertices[index - 1] == vertex) {
          starts[index] = starts[index - 1];
          ends[index] = ends[index - 1];
        } else if (bufferSize() >= BUFFER_LIMIT) {
          return index;
        } else {
          rebuild(vertex, index, starts, ends);
        }
      }
      return located;
    }

    private void rebuild(long vertex, int index, long[] starts, long[] ends) {
      long[][] list = kept.get(vertex);
      if (list != null) {
        starts[index] = attach(list[0], list[1]);
        ends[index] = starts[index] + list[0].length;
        return;
      }
      long[] toggled = changes.edges.startingWith(vertex);
      long read = ends[index] - starts[index] + toggled.length / Keys.WIDTH;
      if (showsAll && toggled.length == 0) {
        return;
      }
      long start = bufferEnd();
      merge(starts[index], ends[index], toggled);
      starts[index] = start;
      ends[index] = bufferEnd();
      if (read >= LONG_LIST) {
        keep(vertex, start, (int) (ends[index] - start));
      }
    }

    private void keep(long vertex, long start, int length) {
      if (changes.mergedLength.addAndGet(length + LONG_LIST) > KEPT_IDS) {
        changes.mergedLength.set(length);
        kept.clear();
      }
      long[][] list = {new long[length], new long[scope.merged() ? 0 : length]};
      copy(start, list[0], 0, length);
      Arrays.setAll(list[1], offset -> graph(start + offset));
      kept.put(vertex, list);
    }

    /// Appends the edges that are stored or toggled but not both, as far as the scope shows them.
    private void merge(long start, long end, long[] toggled) {
      long previous = Dictionary.NONE;
      long position = start;
      int key = 0;
      while (position < end || key < toggled.length) {
        long neighbour = position < end ? neighbour(position) : Long.MAX_VALUE;
        long graph = position < end ? graph(position) : 0;
        int order =
            key == toggled.length
                ? -1
                : neighbour != toggled[key + 1]
                    ? Long.compare(neighbour, toggled[key + 1])
                    : Long.compare(graph, toggled[key + 2]);
        if (order > 0) {
          neighbour = toggled[key + 1];
          graph = toggled[key + 2];
        }
        position += order <= 0 ? 1 : 0;
        key += order >= 0 ? Keys.WIDTH : 0;
        if (order != 0 && scope.includes(graph) && !(scope.merged() && neighbour == previous)) {
          append(neighbour, graph);
          previous = neighbour;
        }
      }
    }
  }
}
