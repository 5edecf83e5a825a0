package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.store.graph.Neighbours;
import org.jspecify.annotations.Nullable;

/// Follows or checks an edge in each named graph that holds it, and binds or checks that graph.
public final class MatchQuads extends Streaming {
  private final Access access;
  private final Lists lists;
  private final @Nullable IdFilter filter;
  private final int graphSlot;

  /// The buffers of the target and of the graph, each null if it is already bound.
  private final long @Nullable [] targets;

  private final long @Nullable [] graphs;
  private int size;

  public MatchQuads(
      Output output,
      Access access,
      boolean targetBound,
      @Nullable IdFilter filter,
      int graphSlot,
      boolean graphBound) {
    super(output);
    this.access = access;
    this.lists = new Lists(output.worker(), access);
    this.filter = filter;
    this.graphSlot = graphSlot;
    this.targets = targetBound ? null : output.bind(access.target());
    this.graphs = graphBound ? null : output.bind(graphSlot);
  }

  @Override
  public boolean accept(Batch input) {
    for (int from = 0, to; from < input.size(); from = to) {
      to = lists.locate(input, from, input.size());
      for (int row = from; row < to; row++) {
        if (!match(input, row)) {
          return false;
        }
      }
    }
    return flush(input);
  }

  private boolean match(Batch input, int row) {
    Neighbours reader = lists.reader();
    long start = lists.starts[row];
    long end = lists.ends[row];
    if (targets == null) {
      long target =
          access.target() == Access.CONSTANT
              ? access.targetId()
              : input.column(access.target())[row];
      start = reader.seek(start, end, target);
      end = reader.gallop(start, end, target + 1);
    } else if (end - start > output.capacity()) {
      output.worker().checkCancelled();
    }
    for (long position = start; position < end; position++) {
      long target = reader.neighbour(position);
      long graph = reader.graph(position);
      boolean sameVariable = graphSlot == access.target();
      if ((graphs == null && graph != input.column(graphSlot)[row])
          || (sameVariable && graph != target)
          || (filter != null && filter.test(target) == 0)) {
        continue;
      }
      if (targets != null) {
        targets[size] = target;
      }
      if (graphs != null) {
        graphs[size] = graph;
      }
      output.parents()[size++] = row;
      if (size == output.capacity() && !flush(input)) {
        return false;
      }
    }
    return true;
  }

  private boolean flush(Batch input) {
    int count = size;
    size = 0;
    return output.emit(input, count);
  }
}
