package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.Neighbours;
import dev.kindred.typestats.IdRanges;
import org.jspecify.annotations.Nullable;

/// Multiplies each row's weight by the number of ways to extend it, without listing them.
public final class Count extends Streaming {
  private final Counter counter;
  private final boolean existential;
  private final long[] counts;

  private interface Counter {
    void count(Batch input, long[] counts);
  }

  private Count(Output output, Counter counter, boolean existential) {
    super(output);
    this.counter = counter;
    this.existential = existential;
    this.counts = new long[output.capacity()];
  }

  /// Counts each row's neighbours. If `existential`, it only drops the rows that have none.
  public static Count ofNeighbours(
      Output output, Access access, @Nullable IdFilter filter, boolean existential) {
    Lists lists = new Lists(output.worker(), access);
    Counter counter =
        (input, counts) -> {
          for (int from = 0, to; from < input.size(); from = to) {
            to = lists.locate(input, from, input.size());
            for (int row = from; row < to; row++) {
              counts[row] =
                  filter == null
                      ? lists.ends[row] - lists.starts[row]
                      : countWithin(lists.reader(), lists.starts[row], lists.ends[row], filter);
            }
          }
        };
    return new Count(output, counter, existential);
  }

  /// Counts the edges of each row's predicate that leave some ids, or all of them for null.
  public static Count ofEdges(Output output, Access access, @Nullable IdRanges ids) {
    Worker worker = output.worker();
    IdRanges sources = ids == null ? IdRanges.of(0, worker.graph().dictionary().size()) : ids;
    Counter counter =
        (input, counts) -> {
          for (int row = 0; row < input.size(); row++) {
            Adjacency adjacency = access.adjacency(worker.graph(), input, row);
            counts[row] =
                ids == null && adjacency.isExact()
                    ? adjacency.edgeCount()
                    : countLeaving(adjacency, sources, worker);
          }
        };
    return new Count(output, counter, false);
  }

  /// Counts the triples in the graph of a slot, or else in the graph `id`.
  public static Count ofTriples(Output output, int slot, long id) {
    Graph graph = output.worker().graph();
    Counter counter =
        (input, counts) -> {
          for (int row = 0; row < input.size(); row++) {
            counts[row] = graph.tripleCount(slot == Access.CONSTANT ? id : input.column(slot)[row]);
          }
        };
    return new Count(output, counter, false);
  }

  @Override
  public boolean accept(Batch input) {
    counter.count(input, counts);
    int[] parents = output.parents();
    int kept = 0;
    long all = 0;
    for (int row = 0; row < input.size(); row++) {
      long count = counts[row];
      counts[kept] = count;
      parents[kept] = row;
      kept += (int) (-count >>> 63);
      all |= count;
    }
    return (existential || all <= 1)
        ? output.emitKept(input, kept)
        : output.emit(input, kept, counts);
  }

  private static long countWithin(Neighbours reader, long start, long end, IdFilter filter) {
    IdRanges ranges = filter.ranges();
    long count = 0;
    if (end - start < 8L * ranges.count()) {
      for (long position = start; position < end; position++) {
        count += filter.test(reader.neighbour(position));
      }
      return count;
    }
    long position = start;
    for (int range = 0; range < ranges.count() && position < end; range++) {
      long first = reader.gallop(position, end, ranges.from(range));
      position = reader.seek(first, end, ranges.to(range));
      count += position - first;
    }
    return count;
  }

  private static long countLeaving(Adjacency adjacency, IdRanges ids, Worker worker) {
    long total = 0;
    for (int range = 0; range < ids.count(); range++) {
      long from = ids.from(range);
      long to = ids.to(range);
      total +=
          adjacency.countLeaving(from, to).orElseGet(() -> sumDegrees(adjacency, from, to, worker));
    }
    return total;
  }

  private static long sumDegrees(Adjacency adjacency, long first, long end, Worker worker) {
    int capacity = (int) Math.min(512, end - first);
    long[] sources = new long[capacity];
    long[] starts = new long[capacity];
    long[] ends = new long[capacity];
    Neighbours reader = adjacency.neighbours();
    long total = 0;
    for (long next = first; next < end; ) {
      worker.checkCancelled();
      int count = adjacency.sources(next, end, sources, capacity);
      for (int from = 0, to; from < count; from = to) {
        to = reader.locate(sources, from, count, starts, ends);
        for (int row = from; row < to; row++) {
          total += ends[row] - starts[row];
        }
      }
      next = count < capacity ? end : sources[count - 1] + 1;
    }
    return total;
  }
}
