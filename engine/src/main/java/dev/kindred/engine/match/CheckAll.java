package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.store.graph.Neighbours;
import java.util.Arrays;
import java.util.List;

/// Keeps the rows that have all of many edges. Unlike a [Check] for each, it needs no buffers and
/// no stack frame for each edge.
public final class CheckAll extends Streaming {
  private final List<Group> groups;
  private final long[] sources;
  private final long[] starts;
  private final long[] ends;

  /// Edges that differ only in their targets.
  ///
  /// @param graph the slot of the graph that they must be in, or [Access#CONSTANT] for any in scope
  public record Group(List<Access> edges, int graph) {}

  public CheckAll(Output output, List<Group> groups) {
    super(output);
    this.groups = groups;
    this.sources = new long[output.capacity()];
    this.starts = new long[output.capacity()];
    this.ends = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    Arrays.setAll(output.parents(), row -> row);
    int count = input.size();
    for (int index = 0; index < groups.size() && count > 0; index++) {
      output.worker().checkCancelled();
      count = keep(groups.get(index), input, count);
    }
    return output.emitKept(input, count);
  }

  /// Closes up the first `count` parents over those that lack an edge of the group.
  private int keep(Group group, Batch input, int count) {
    Access list = group.edges().getFirst();
    int[] rows = output.parents();
    for (int place = 0; place < count; place++) {
      sources[place] = id(list.source(), list.sourceId(), input, rows[place]);
    }
    int kept = 0;
    for (int from = 0; from < count; ) {
      long predicate = id(list.predicate(), list.predicateId(), input, rows[from]);
      int end = from + 1;
      while (end < count
          && id(list.predicate(), list.predicateId(), input, rows[end]) == predicate) {
        end++;
      }
      Neighbours reader = list.adjacency(output.worker().graph(), input, rows[from]).neighbours();
      while (from < end) {
        for (int to = reader.locate(sources, from, end, starts, ends); from < to; from++) {
          if (hasAll(group, reader, from, input)) {
            rows[kept++] = rows[from];
          }
        }
      }
    }
    return kept;
  }

  private boolean hasAll(Group group, Neighbours reader, int place, Batch input) {
    int row = output.parents()[place];
    for (Access edge : group.edges()) {
      long target = id(edge.target(), edge.targetId(), input, row);
      boolean found = false;
      for (long position = reader.seek(starts[place], ends[place], target);
          !found && position < ends[place] && reader.neighbour(position) == target;
          position++) {
        found =
            group.graph() == Access.CONSTANT
                || reader.graph(position) == input.column(group.graph())[row];
      }
      if (!found) {
        return false;
      }
    }
    return true;
  }

  private static long id(int slot, long constant, Batch input, int row) {
    return slot == Access.CONSTANT ? constant : input.column(slot)[row];
  }
}
