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
  private static final int MISSING = -1;

  private final Access access;
  private final Lists lists;
  private final long @Nullable [] constantTargets;
  private final MarkedList marked;

  /// The source of the latest searches, and how many steps they have taken.
  private long searchedSource = Dictionary.NONE;

  private long searchSteps;

  private @Nullable Searches searches;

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
    boolean searched = false;
    for (int row = from; row < to; row++) {
      long start = starts[row];
      long end = ends[row];
      long target = targets[row];
      int found = 0;
      if (end - start <= SHORT_LIST) {
        for (long position = start; position < end; position++) {
          found |= reader.neighbour(position) == target ? 1 : 0;
        }
      } else if (marked.holds(sources[row]) || mark(sources, row, to)) {
        found = marked.test(target);
      } else {
        // The row is kept until its search says otherwise.
        Searches group = searches();
        if (group.isFull()) {
          settle(targets);
        }
        group.add(kept, start, end, target);
        searched = true;
        found = 1;
      }
      parents[kept] = row;
      kept += found;
    }
    if (!searched) {
      return kept;
    }
    settle(targets);
    int left = keptBefore;
    for (int place = keptBefore; place < kept; place++) {
      parents[left] = parents[place];
      left += parents[left] == MISSING ? 0 : 1;
    }
    return left;
  }

  /// Runs the searches that are waiting, and strikes out the rows whose targets they do not find.
  private void settle(long[] targets) {
    Neighbours reader = lists.reader();
    Searches group = searches();
    int[] parents = output.parents();
    for (int search = 0, count = group.run(reader); search < count; search++) {
      int row = parents[group.tag(search)];
      long position = Math.min(group.position(search), lists.ends[row] - 1);
      parents[group.tag(search)] = reader.neighbour(position) == targets[row] ? row : MISSING;
    }
  }

  private Searches searches() {
    Searches made = searches == null ? new Searches() : searches;
    searches = made;
    return made;
  }

  /// Marks a long list once searching it has cost as much as marking does, or the next rows show
  /// that it will, and says whether it did.
  private boolean mark(long[] sources, int row, int to) {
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
    if (2 * searchSteps <= end - start + 16 || access.predicate() != Access.CONSTANT) {
      return false;
    }
    long probes = searchSteps;
    searchSteps = 0;
    return marked.mark(source, lists.reader(), start, end, probes);
  }
}
