package dev.kindred.sparql.inference;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.IdRanges;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Some [InferredLists] as one query reads them. A source of several parts has a rank for each.
record InferredAdjacency(InferredLists lists, Reading reading, Supplier<KindLinks> links)
    implements Adjacency {
  private static final PackedColumn NOTHING_STORED = PackedColumn.of(MemorySegment.NULL, 0, 0, 0);
  private static final int BUFFER_LIMIT = 1 << 16;
  private static final int MANY_ROWS = 256;
  private static final int LATE_LISTS = 1 << 12;

  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public long edgeCount() {
    return Arrays.stream(links.get().subjects().edges()).sum();
  }

  @Override
  public long sourceCount() {
    return rank(lists.state().dictionary.size());
  }

  @Override
  public long rank(long vertex) {
    return rank(vertex, lists.otherSources(reading));
  }

  private long rank(long vertex, RankedIds others) {
    long rank = others.rank(vertex);
    for (StoredRelation leaf : lists.storedLeaves()) {
      rank += leaf.edges().rank(Math.min(vertex, lists.state().stored.dictionary().size()));
    }
    return rank;
  }

  @Override
  public long sourceAt(long rank) {
    RankedIds others = lists.otherSources(reading);
    return Adjacency.searchRank(
        rank, 0, lists.state().dictionary.size(), vertex -> rank(vertex, others));
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    int count = lists.otherSources(reading).list(from, to, into, limit);
    long[] more = new long[lists.storedLeaves().isEmpty() ? 0 : limit];
    for (StoredRelation leaf : lists.storedLeaves()) {
      long end = Math.min(count == limit && count > 0 ? into[count - 1] : to, leaf.near().end());
      int found = from < end ? leaf.edges().sources(from, end, more, limit) : 0;
      if (found > 0) {
        long[] before = Arrays.copyOf(into, count);
        count = MergingReader.merge(before, count, more, found, into, limit);
      }
    }
    return count;
  }

  @Override
  public long buildingWork(long vertex) {
    return lists.written(vertex) != null || !lists.merged().isEmpty()
        ? 0
        : lists.places(vertex, reading).size();
  }

  @Override
  public OptionalLong countUnbuilt(long vertex, long from, long to) {
    return lists.space() == Space.MERGED
        ? OptionalLong.of(lists.places(vertex, reading).sizeWithin(from, to))
        : OptionalLong.empty();
  }

  @Override
  public boolean leavesAll(long from, long to) {
    return to <= lists.state().stored.dictionary().size() && lists.leavesAll(from, to);
  }

  @Override
  public Neighbours neighbours() {
    if (!lists.merged().isEmpty()) {
      return MergingReader.of(lists, reading.limits());
    }
    return lists.relation()
                instanceof Relation.Valued(Space space, long type, long value, boolean reversed)
            && space == Space.MERGED
            && !reversed
        ? new MemberReader(reading.members(type), lists.state().literals(), value)
        : new SetReader();
  }

  /// Gives one value to each member of a class.
  private static final class MemberReader extends Neighbours {
    private final IdRanges members;
    private final IdRanges literals;
    private final long position;

    MemberReader(IdRanges members, IdRanges literals, long value) {
      super(NOTHING_STORED, null);
      this.members = members;
      this.literals = literals;
      this.position = attach(new long[] {value}, new long[0]);
    }

    @Override
    public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
      for (int row = from; row < to; row++) {
        boolean member = members.contains(vertices[row]) && !literals.contains(vertices[row]);
        starts[row] = position;
        ends[row] = position + (member ? 1 : 0);
      }
      return to;
    }
  }

  /// Writes out each vertex's image.
  private final class SetReader extends Neighbours {
    /// The short lists that it has lately read, by their vertex's lowest bits. The shared ones take
    /// several times as long to find.
    private long[] lateVertices = new long[0];

    private long[] @Nullable [] lateLists = new long[0][];
    private long located;

    SetReader() {
      super(NOTHING_STORED, null);
    }

    @Override
    public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
      clearBuffer();
      located += to - from;
      if (lateLists.length == 0 && located >= MANY_ROWS && lists.space() == Space.MERGED) {
        lateVertices = new long[LATE_LISTS];
        lateLists = new long[LATE_LISTS][];
      }
      long written = 0;
      for (int row = from; row < to; row++) {
        long vertex = vertices[row];
        if (row > from && vertices[row - 1] == vertex) {
          starts[row] = starts[row - 1];
          ends[row] = ends[row - 1];
          continue;
        }
        if (written >= BUFFER_LIMIT) {
          return row;
        }
        int slot = (int) vertex & (LATE_LISTS - 1);
        long[] late = lateLists.length > 0 && lateVertices[slot] == vertex ? lateLists[slot] : null;
        if (late != null) {
          starts[row] = bufferEnd();
          for (long neighbour : late) {
            append(neighbour, lists.space().graph(neighbour));
          }
          ends[row] = starts[row] + late.length;
          continue;
        }
        IdRanges places = lists.places(vertex, reading);
        long size = places.size();
        if (size < InferredLists.LONG_LIST) {
          starts[row] = bufferEnd();
          appendAll(places);
          if (lateLists.length > 0) {
            lateVertices[slot] = vertex;
            lateLists[slot] = places.toArray();
          }
        } else {
          long[][] list = lists.written(vertex);
          written += list == null ? size : 0;
          list = list == null ? lists.write(vertex, places, reading) : list;
          starts[row] = attach(list[0], list[1]);
        }
        ends[row] = starts[row] + size;
      }
      return to;
    }

    private void appendAll(IdRanges places) {
      Space space = lists.space();
      for (int range = 0; range < places.count(); range++) {
        for (long place = places.from(range); place < places.to(range); place++) {
          append(space.vertex(place), space.graph(place));
        }
      }
    }
  }
}
