package dev.kindred.rpc;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Neighbours;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Fetches the lists of a [ClusterAdjacency], each once for a batch. It keeps some long ones, since
/// the rows of batch after batch lead to the same hubs.
final class ClusterNeighbours extends Neighbours {
  private static final PackedColumn NOTHING_STORED = PackedColumn.of(MemorySegment.NULL, 0, 0, 0);
  private static final int LONG_LIST = 64;
  private static final int KEPT_LISTS = 2048;
  private static final int KEPT_IDS = 1 << 19;

  private final ClusterAdjacency edges;

  /// How many more lists it fetches alone before it starts to read ahead.
  private long patience;

  /// The one list that was asked for last, which an operator often asks for again.
  private long lastVertex = Dictionary.NONE;

  private long lastStart;
  private long lastEnd;
  private @Nullable Kept[] kept = {};
  private long keptIds;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Kept(long vertex, long[] neighbours, long[] graphs) {}

  ClusterNeighbours(ClusterAdjacency edges, int patience) {
    super(NOTHING_STORED, null);
    this.edges = edges;
    this.patience = patience;
  }

  @Override
  public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
    long[] distinct = new long[to - from];
    int[] places = new int[to - from];
    boolean ascends = ascends(vertices, from, to);
    int count =
        ascends
            ? numberRuns(vertices, from, distinct, places)
            : number(vertices, from, distinct, places);
    long[] listStarts = new long[count];
    long[] listEnds = new long[count];
    if (count == 1 && distinct[0] == lastVertex) {
      listStarts[0] = lastStart;
      listEnds[0] = lastEnd;
    } else if (count > 0 && edges.formation().kinds().length > 0) {
      clearBuffer();
      count = find(distinct, count, listStarts, listEnds, !ascends);
      lastVertex = distinct[0];
      lastStart = listStarts[0];
      lastEnd = listEnds[0];
    }
    for (int row = from; row < to; row++) {
      if (places[row - from] >= count) {
        return row;
      }
      starts[row] = listStarts[places[row - from]];
      ends[row] = listEnds[places[row - from]];
    }
    return to;
  }

  private static boolean ascends(long[] vertices, int from, int to) {
    int row = from + 1;
    while (row < to && vertices[row] >= vertices[row - 1]) {
      row++;
    }
    return row >= to;
  }

  /// As [#number], where equal vertices lie together.
  private static int numberRuns(long[] vertices, int from, long[] distinct, int[] places) {
    int last = -1;
    for (int row = 0; row < places.length; row++) {
      last += row == 0 || vertices[from + row] != vertices[from + row - 1] ? 1 : 0;
      distinct[last] = vertices[from + row];
      places[row] = last;
    }
    return last + 1;
  }

  /// Lists the distinct vertices as they first come, gives each row's place among them, and returns
  /// how many they are.
  private static int number(long[] vertices, int from, long[] distinct, int[] places) {
    int[] table = new int[4 * Integer.highestOneBit(places.length)];
    int count = 0;
    for (int row = 0; row < places.length; row++) {
      long vertex = vertices[from + row];
      int slot = hash(vertex) & (table.length - 1);
      while (table[slot] != 0 && distinct[table[slot] - 1] != vertex) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        distinct[count] = vertex;
        table[slot] = ++count;
      }
      places[row] = table[slot] - 1;
    }
    return count;
  }

  private static int hash(long vertex) {
    return (int) ((vertex * 0x9E3779B97F4A7C15L) >>> 40);
  }

  /// Attaches the lists of the first of some distinct vertices, and returns how many that is.
  private int find(long[] vertices, int count, long[] starts, long[] ends, boolean keepsLong) {
    long[] wanted = new long[count];
    int[] places = new int[count];
    int missing = 0;
    for (int place = 0; place < count; place++) {
      Kept list = kept.length == 0 ? null : kept[hash(vertices[place]) % KEPT_LISTS];
      if (list != null && list.vertex() == vertices[place]) {
        starts[place] = attach(list.neighbours(), list.graphs());
        ends[place] = starts[place] + list.neighbours().length;
      } else {
        wanted[missing] = vertices[place];
        places[missing++] = place;
      }
    }
    if (count == 1 && missing == 1) {
      ListCache.Place place = edges.graph().lists().list(edges, vertices[0], patience-- <= 0);
      long base = attach(place.lists().neighbours(), place.lists().graphs());
      starts[0] = base + place.lists().start(place.index());
      ends[0] = base + place.lists().end(place.index());
      return 1;
    }
    int served = count;
    for (Fetched each : fetch(wanted, missing)) {
      Read.Found found = each.lists();
      int answered = found.ends().length;
      long base = attach(found.neighbours(), found.graphs());
      for (int index = 0; index < answered; index++) {
        int place = places[each.places()[index]];
        starts[place] = base + found.start(index);
        ends[place] = base + found.end(index);
        if (keepsLong && ends[place] - starts[place] >= LONG_LIST) {
          keep(vertices[place], found, (int) found.start(index), (int) found.end(index));
        }
      }
      served =
          answered < each.places().length
              ? Math.min(served, places[each.places()[answered]])
              : served;
    }
    return served;
  }

  /// One node's answer, and the places of the vertices that it was asked for.
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Fetched(int[] places, Read.Found lists) {}

  private List<Fetched> fetch(long[] vertices, int count) {
    Partitions partitions = edges.graph().partitions();
    IdentityHashMap<Read.Lists, int[]> asked = new IdentityHashMap<>();
    return partitions
        .ask(
            partitions.of(vertices, count),
            share -> {
              int[] places = partitions.within(share, vertices, count);
              long[] own = new long[places.length];
              Arrays.setAll(own, index -> vertices[places[index]]);
              Read.Lists read =
                  new Read.Lists(edges.predicate(), edges.direction(), edges.scope(), own);
              asked.put(read, places);
              return read;
            })
        .stream()
        .map(each -> new Fetched(Objects.requireNonNull(asked.get(each.read())), each.answer()))
        .toList();
  }

  private void keep(long vertex, Read.Found found, int start, int end) {
    kept = kept.length == 0 ? new Kept[KEPT_LISTS] : kept;
    int place = hash(vertex) % KEPT_LISTS;
    Kept rival = kept[place];
    int gain = end - start - (rival == null ? 0 : rival.neighbours().length);
    if (gain > 0 && keptIds + gain <= KEPT_IDS) {
      keptIds += gain;
      kept[place] =
          new Kept(
              vertex,
              Arrays.copyOfRange(found.neighbours(), start, end),
              edges.scope().merged()
                  ? found.graphs()
                  : Arrays.copyOfRange(found.graphs(), start, end));
    }
  }
}
