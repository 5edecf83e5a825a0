package dev.kindred.rpc;

import dev.kindred.store.generation.Partitioning;
import dev.kindred.store.graph.Direction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/// Lists the sources of one predicate across the cluster. A caller that goes on where it stopped is
/// served from what was read ahead, and each round reads further ahead. Safe for many threads.
final class SourceScan {
  private static final int MOST_FROM_A_NODE = 1 << 15;

  private final Partitions partitions;
  private final long predicate;
  private final Direction direction;
  private volatile Window window = new Window(0, 0, 0, new long[0], 0);

  /// All the sources among the ids `[from, reached)`, of a scan that goes up to `to`.
  ///
  /// @param asked how many each node was asked for
  private record Window(long from, long reached, long to, long[] ids, int asked) {}

  SourceScan(Partitions partitions, long predicate, Direction direction) {
    this.partitions = partitions;
    this.predicate = predicate;
    this.direction = direction;
  }

  /// As [Adjacency#sources].
  int list(long from, long to, long[] into, int limit) {
    int count = 0;
    for (long next = from; next < to && count < limit; ) {
      Window known = window;
      if (next < known.from() || next >= known.reached() || to != known.to()) {
        int further =
            next == known.reached() && to == known.to()
                ? Math.min(MOST_FROM_A_NODE, 4 * known.asked())
                : 0;
        known = fetch(next, to, Math.max(limit - count, further));
        window = known;
      }
      int found = Arrays.binarySearch(known.ids(), next);
      int first = found < 0 ? -found - 1 : found;
      int taken = Math.min(limit - count, known.ids().length - first);
      System.arraycopy(known.ids(), first, into, count, taken);
      count += taken;
      next = known.reached();
    }
    return count;
  }

  private Window fetch(long from, long to, int limit) {
    List<long[]> answers =
        partitions
            .ask(
                partitionsOf(from, to),
                share -> new Read.Sources(predicate, direction, from, to, limit, share))
            .stream()
            .map(Partitions.Answered::answer)
            .toList();
    // A node whose answer is full may have more after its last.
    long reached = to;
    for (long[] ids : answers) {
      reached = ids.length == limit ? Math.min(reached, ids[limit - 1] + 1) : reached;
    }
    if (answers.size() == 1) {
      return new Window(from, reached, to, answers.getFirst(), limit);
    }
    long end = reached;
    long[] all = answers.stream().flatMapToLong(Arrays::stream).filter(id -> id < end).toArray();
    Arrays.sort(all);
    return new Window(from, reached, to, all, limit);
  }

  /// As [Adjacency#spreadSources].
  long[] spread(long[] bounds, long stride, int limit) {
    BitSet wanted = new BitSet();
    for (int place = 0; place < bounds.length; place += 2) {
      wanted.or(partitionsOf(bounds[place], bounds[place + 1]));
    }
    return partitions
        .ask(wanted, share -> new Read.Spread(predicate, direction, bounds, stride, limit, share))
        .stream()
        .flatMapToLong(each -> Arrays.stream(each.answer()))
        .sorted()
        .toArray();
  }

  private BitSet partitionsOf(long from, long to) {
    Partitioning layout = partitions.catalog().partitioning();
    BitSet wanted = new BitSet();
    for (long id = from;
        id < Math.min(to, layout.terms()) && !wanted.get(layout.partitionOf(id));
        id = layout.blockEnd(id)) {
      wanted.set(layout.partitionOf(id));
    }
    return wanted;
  }
}
