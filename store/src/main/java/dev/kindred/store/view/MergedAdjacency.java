package dev.kindred.store.view;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.store.graph.Kinds;
import dev.kindred.store.graph.Neighbours;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/// The edges of several ways as one set of lists on the heap.
final class MergedAdjacency implements Adjacency {
  private static final PackedColumn NOTHING_STORED = PackedColumn.of(MemorySegment.NULL, 0, 0, 0);

  private final long first;

  /// Where the list of each id from [#first] on starts, and where the last one ends.
  private final int[] offsets;

  private final long[] neighbours;
  private final long[] sources;
  private boolean hasRepeats;
  private boolean hasLoops;

  /// Merges ways, among which is the reverse of each, whose sources lie in the ids `[first, end)`.
  MergedAdjacency(Graph graph, List<Way> ways, long first, long end, Runnable checkCancelled) {
    this.first = first;
    this.offsets = new int[Math.toIntExact(end - first + 1)];
    List<Neighbours> readers = ways.stream().map(way -> way.edges(graph).neighbours()).toList();
    long[] all =
        new long
            [Math.toIntExact(ways.stream().mapToLong(way -> way.edges(graph).edgeCount()).sum())];
    long[] source = new long[1];
    long[] from = new long[1];
    long[] to = new long[1];
    int size = 0;
    for (source[0] = first; source[0] < end; source[0]++) {
      if ((source[0] & 0xFFF) == 0) {
        checkCancelled.run();
      }
      int start = size;
      for (int index = 0; index < ways.size(); index++) {
        Way way = ways.get(index);
        Neighbours reader = readers.get(index);
        reader.locate(source, 0, 1, from, to);
        if (size + to[0] - from[0] > all.length) {
          all = Arrays.copyOf(all, Math.toIntExact(2 * (size + to[0] - from[0])));
        }
        for (long position = from[0]; position < to[0]; position++) {
          all[size] = reader.neighbour(position);
          // A loop is the same edge whichever way it is followed.
          boolean seen = all[size] == source[0] && way.direction() == Direction.BACKWARD;
          size += seen ? 0 : 1;
          hasLoops |= seen;
        }
      }
      Arrays.sort(all, start, size);
      for (int position = start + 1; position < size; position++) {
        hasRepeats |= all[position] == all[position - 1];
      }
      offsets[(int) (source[0] - first) + 1] = size;
    }
    this.neighbours = all;
    this.sources =
        LongStream.range(first, end)
            .filter(id -> offsets[(int) (id - first)] < offsets[(int) (id - first) + 1])
            .toArray();
  }

  /// Whether two edges join the same two vertices, which makes these lists unfit for use.
  boolean hasRepeats() {
    return hasRepeats;
  }

  boolean hasLoops() {
    return hasLoops;
  }

  KindLinks.Formation formation(Kinds kinds) {
    long[] vertices = new long[kinds.count()];
    long[] edges = new long[kinds.count()];
    for (long source : sources) {
      int kind = kinds.indexOf(source);
      vertices[kind]++;
      edges[kind] += offsets[(int) (source - first) + 1] - offsets[(int) (source - first)];
    }
    return new KindLinks.Formation(
        IntStream.range(0, vertices.length).filter(kind -> vertices[kind] > 0).toArray(),
        Arrays.stream(vertices).filter(count -> count > 0).toArray(),
        Arrays.stream(edges).filter(count -> count > 0).toArray());
  }

  /// The edges between each pair of kinds, or null if there are more than `limit` pairs.
  KindLinks.@Nullable Derivation pairs(Kinds kinds, int limit) {
    long[] counts = new long[kinds.count() * kinds.count()];
    for (long source : sources) {
      int row = kinds.indexOf(source) * kinds.count();
      for (int position = offsets[(int) (source - first)];
          position < offsets[(int) (source - first) + 1];
          position++) {
        counts[row + kinds.indexOf(neighbours[position])]++;
      }
    }
    int[] pairs = IntStream.range(0, counts.length).filter(pair -> counts[pair] > 0).toArray();
    return pairs.length > limit
        ? null
        : new KindLinks.Derivation(
            Arrays.stream(pairs).map(pair -> pair / kinds.count()).toArray(),
            Arrays.stream(pairs).map(pair -> pair % kinds.count()).toArray(),
            Arrays.stream(pairs).mapToLong(pair -> counts[pair]).toArray());
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public long edgeCount() {
    return offsets[offsets.length - 1];
  }

  @Override
  public long sourceCount() {
    return sources.length;
  }

  @Override
  public int sources(long from, long to, long[] into, int limit) {
    int start = (int) rank(from);
    int count = Math.clamp(rank(to) - start, 0, limit);
    System.arraycopy(sources, start, into, 0, count);
    return count;
  }

  @Override
  public long rank(long vertex) {
    int found = Arrays.binarySearch(sources, vertex);
    return found >= 0 ? found : -found - 1;
  }

  @Override
  public long sourceAt(long rank) {
    return sources[(int) rank];
  }

  @Override
  public Neighbours neighbours() {
    return new Neighbours(NOTHING_STORED, null) {
      private final long base = attach(neighbours, new long[0]);

      @Override
      public int locate(long[] vertices, int from, int to, long[] starts, long[] ends) {
        for (int index = from; index < to; index++) {
          long row = vertices[index] - first;
          boolean inside = row >= 0 && row < offsets.length - 1;
          starts[index] = base + (inside ? offsets[(int) row] : 0);
          ends[index] = base + (inside ? offsets[(int) row + 1] : 0);
        }
        return to;
      }
    };
  }
}
