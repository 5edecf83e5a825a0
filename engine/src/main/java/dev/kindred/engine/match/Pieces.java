package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.KindLinks;
import dev.kindred.typestats.IdRanges;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The two halves of a scan that migrates. The node that was asked cuts its ids into *pieces*, each
/// within one block of a partition, and the owner of a piece lists what is in it. A piece is a row
/// with its first id and its end in two slots.
///
/// @param access the hop whose sources are scanned, or null for a scan of all the ids
public record Pieces(int first, int end, @Nullable Access access) {
  /// An operator that pairs each row with each piece of some ids, or of all for null.
  public Sink cut(Output output, @Nullable IdRanges ids, int blockSize) {
    return new Cut(output, ids, blockSize);
  }

  /// An operator that binds the first slot to each id of a piece that the scan gives.
  public Sink list(Output output) {
    return new Listing(output);
  }

  /// The share of some ids that a scan gives, as far as the statistics tell.
  public double density(Graph graph) {
    if (access == null || access.predicate() != Access.CONSTANT) {
      return 1;
    }
    KindLinks.Formation sources = graph.links(access.predicateId()).sources(access.direction());
    double ids = Arrays.stream(sources.kinds()).mapToLong(graph.kinds()::size).sum();
    return (1.0 + Arrays.stream(sources.vertices()).sum()) / (1 + ids);
  }

  private final class Cut extends Binder {
    private final @Nullable IdRanges ids;
    private final int blockSize;
    private final long[] ends;

    Cut(Output output, @Nullable IdRanges ids, int blockSize) {
      super(output, first, null);
      this.ids = ids;
      this.blockSize = blockSize;
      this.ends = output.bind(end);
    }

    @Override
    public boolean accept(Batch input) {
      for (int row = 0; row < input.size(); row++) {
        IdRanges wanted = candidates(input, row);
        wanted = ids == null ? wanted : wanted.intersect(ids);
        for (int range = 0; range < wanted.count(); range++) {
          for (long from = wanted.from(range), to; from < wanted.to(range); from = to) {
            to = Math.min(wanted.to(range), (from / blockSize + 1) * blockSize);
            ends[size] = to;
            if (!add(input, row, from)) {
              return false;
            }
          }
        }
      }
      return flush(input);
    }

    /// Only the kinds that have a predicate can hold its sources.
    private IdRanges candidates(Batch input, int row) {
      Graph graph = output.worker().graph();
      if (access == null) {
        return Objects.requireNonNull(ids);
      }
      IdRanges.Builder members = new IdRanges.Builder();
      for (int kind :
          graph.links(access.predicateOf(input, row)).sources(access.direction()).kinds()) {
        members.add(graph.kinds().first(kind), graph.kinds().end(kind));
      }
      return members.build();
    }
  }

  private final class Listing extends Binder {
    private final long[] found;

    Listing(Output output) {
      super(output, first, null);
      this.found = new long[output.capacity()];
    }

    @Override
    public boolean accept(Batch input) {
      Adjacency edges = null;
      for (int row = 0; row < input.size(); row++) {
        if (access != null && (row == 0 || access.predicate() != Access.CONSTANT)) {
          edges = access.adjacency(output.worker().graph(), input, row);
        }
        long to = input.column(end)[row];
        for (long next = input.column(first)[row]; next < to; ) {
          int wanted = (int) Math.min(room(), to - next);
          int count = edges == null ? fill(next, wanted) : edges.sources(next, to, found, wanted);
          System.arraycopy(found, 0, values, size, count);
          next = count < wanted ? to : found[count - 1] + 1;
          if (!added(input, row, count)) {
            return false;
          }
        }
      }
      return flush(input);
    }

    private int fill(long from, int count) {
      for (int index = 0; index < count; index++) {
        found[index] = from + index;
      }
      return count;
    }
  }
}
