package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Neighbours;
import org.jspecify.annotations.Nullable;

/// Keeps the rows whose target is a neighbour of their source.
public final class Check extends Streaming {
  private static final int SHORT_LIST = 8;

  private final Access access;
  private final Lists lists;
  private final long @Nullable [] constantTargets;
  private final MarkedList marked;

  /// The source of the latest searches, and how many steps they have taken.
  private long searchedSource = Dictionary.NONE;

  private long searchSteps;

  public Check(Output output, Access access) {
    super(output);
    this.access = access;
    this.lists = new Lists(output.worker(), access);
    this.marked = new MarkedList(output.worker());
    this.constantTargets =
        access.target() == Access.CONSTANT ? output.worker().constant(access.targetId()) : null;
  }

  @Override
  public boolean accept(Batch input) {
    long[] targets = constantTargets == null ? input.column(access.target()) : constantTargets;
    int kept = 0;
    for (int from = 0, to; from < input.size(); from = to) {
      to = lists.locate(input, from, input.size());
      kept = check(lists.sources(input), targets, from, to, kept);
    }
    return output.emitKept(input, kept);
  }

  private int check(long[] sources, long[] targets, int from, int to, int keptBefore) {
    Neighbours reader = lists.reader();
    long[] starts = lists.starts;
    long[] ends = lists.ends;
    int[] parents = output.parents();
    int kept = keptBefore;
    for (int row = from; row < to; row++) {
      long start = starts[row];
      long end = ends[row];
      long target = targets[row];
      int found = 0;
      if (end - start <= SHORT_LIST) {
        for (long position = start; position < end; position++) {
          found |= reader.neighbour(position) == target ? 1 : 0;
        }
      } else {
        found = marked.holds(sources[row]) ? marked.test(target) : search(sources, row, to, target);
      }
      parents[kept] = row;
      kept += found;
    }
    return kept;
  }

  /// Searches a long list, and marks it once the searches have cost as much as marking does, or the
  /// next rows show that they will.
  private int search(long[] sources, int row, int to, long target) {
    Neighbours reader = lists.reader();
    long source = sources[row];
    long start = lists.starts[row];
    long end = lists.ends[row];
    int steps = Long.SIZE - Long.numberOfLeadingZeros(end - start);
    if (source != searchedSource) {
      long enough = (end - start) / steps + 2;
      searchSteps =
          row + enough < to && sources[(int) (row + enough)] == source ? enough * steps : 0;
    }
    searchSteps += steps;
    searchedSource = source;
    if (2 * searchSteps > end - start + 16 && access.predicate() == Access.CONSTANT) {
      marked.mark(source, reader, start, end, searchSteps);
      searchSteps = 0;
    }
    long position = reader.seek(start, end, target);
    return position < end && reader.neighbour(position) == target ? 1 : 0;
  }
}
