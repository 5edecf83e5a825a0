package dev.kindred.rpc;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.GraphScope;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.Objects;

/// One predicate's edges across the cluster. Its lists are fetched by batch from their owners,
/// which is migrating data, and its ranks are estimated from the statistics.
///
/// @param formation the kinds of its sources, which are the only places to look for them
record ClusterAdjacency(
    ClusterGraph graph,
    long predicate,
    Direction direction,
    GraphScope scope,
    KindLinks.Formation formation,
    boolean isExact,
    long edgeCount)
    implements Adjacency {
  private static final PackedColumn NOTHING_STORED = PackedColumn.of(MemorySegment.NULL, 0, 0, 0);

  /// So many requests for one list each show a loop, such as a path from each of many starts.
  private static final int LONE_REQUESTS = 16;

  @Override
  public long sourceCount() {
    return Arrays.stream(formation.vertices()).sum();
  }

  @Override
  public long rank(long vertex) {
    Kinds kinds = graph.kinds();
    long rank = 0;
    for (int place = 0;
        place < formation.kinds().length && kinds.first(formation.kinds()[place]) < vertex;
        place++) {
      int kind = formation.kinds()[place];
      rank +=
          Math.ceilDiv(
              formation.vertices()[place] * (Math.min(vertex, kinds.end(kind)) - kinds.first(kind)),
              kinds.size(kind));
    }
    return rank;
  }

  @Override
  public long sourceAt(long rank) {
    long left = rank;
    for (int place = 0; place < formation.kinds().length; left -= formation.vertices()[place++]) {
      if (left < formation.vertices()[place]) {
        int kind = formation.kinds()[place];
        return graph.kinds().first(kind)
            + left * graph.kinds().size(kind) / formation.vertices()[place];
      }
    }
    return graph.dictionary().size();
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    int[] kinds = formation.kinds();
    long first = kinds.length == 0 ? to : Math.max(from, graph.kinds().first(kinds[0]));
    long end = kinds.length == 0 ? to : Math.min(to, graph.kinds().end(kinds[kinds.length - 1]));
    Partitioning layout = graph.partitions().catalog().partitioning();
    BitSet wanted = new BitSet();
    for (long id = first;
        id < end && limit > 0 && !wanted.get(layout.partitionOf(id));
        id = layout.blockEnd(id)) {
      wanted.set(layout.partitionOf(id));
    }
    long[] found =
        graph
            .partitions()
            .ask(wanted, share -> new Read.Sources(predicate, direction, first, end, limit, share))
            .stream()
            .flatMapToLong(each -> Arrays.stream(each.answer()))
            .toArray();
    Arrays.sort(found);
    System.arraycopy(found, 0, into, 0, Math.min(limit, found.length));
    return Math.min(limit, found.length);
  }

  @Override
  public Neighbours neighbours() {
    return new Reader(LONE_REQUESTS);
  }

  @Override
  public Neighbours neighboursOneByOne() {
    return new Reader(0);
  }

  private final class Reader extends Neighbours {
    /// How many more lists it fetches alone before it starts to read ahead.
    private long patience;

    /// The one list that was asked for last, which an operator often asks for again.
    private long lastVertex = Dictionary.NONE;

    private long lastStart;
    private long lastEnd;

    Reader(int patience) {
      super(NOTHING_STORED, null);
      this.patience = patience;
    }

    @Override
    public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
      long[] runs = new long[to - from];
      int count = 0;
      for (int row = from; row < to; row++) {
        runs[count] = vertices[row];
        count += row == from || vertices[row] != vertices[row - 1] ? 1 : 0;
      }
      long[] runStarts = new long[count];
      long[] runEnds = new long[count];
      if (count == 1 && runs[0] == lastVertex) {
        runStarts[0] = lastStart;
        runEnds[0] = lastEnd;
      } else if (formation.kinds().length > 0) {
        clearBuffer();
        count = fetch(runs, count, runStarts, runEnds);
        lastVertex = runs[0];
        lastStart = runStarts[0];
        lastEnd = runEnds[0];
      }
      for (int row = from, run = -1; row < to; row++) {
        run += row == from || vertices[row] != vertices[row - 1] ? 1 : 0;
        if (run == count) {
          return row;
        }
        starts[row] = runStarts[run];
        ends[row] = runEnds[run];
      }
      return to;
    }

    /// Attaches the lists of the first of some vertices, and returns how many that is.
    private int fetch(long[] vertices, int count, long[] starts, long[] ends) {
      if (count == 1) {
        ListCache.Place place =
            graph.lists().list(ClusterAdjacency.this, vertices[0], patience-- <= 0);
        long base = attach(place.lists().neighbours(), place.lists().graphs());
        starts[0] = base + place.lists().start(place.index());
        ends[0] = base + place.lists().end(place.index());
        return 1;
      }
      Partitions partitions = graph.partitions();
      IdentityHashMap<Read.Lists, int[]> asked = new IdentityHashMap<>();
      int served = count;
      for (Partitions.Answered<Read.Lists, Read.Found> each :
          partitions.ask(
              partitions.of(vertices, count),
              share -> {
                int[] places = partitions.within(share, vertices, count);
                long[] own = new long[places.length];
                Arrays.setAll(own, index -> vertices[places[index]]);
                Read.Lists read = new Read.Lists(predicate, direction, scope, own);
                asked.put(read, places);
                return read;
              })) {
        int[] places = Objects.requireNonNull(asked.get(each.read()));
        Read.Found found = each.answer();
        int answered = found.ends().length;
        long base = attach(found.neighbours(), found.graphs());
        for (int index = 0; index < answered; index++) {
          starts[places[index]] = base + found.start(index);
          ends[places[index]] = base + found.end(index);
        }
        served = answered < places.length ? Math.min(served, places[answered]) : served;
      }
      return served;
    }
  }
}
