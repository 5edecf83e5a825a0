package dev.kindred.engine.match;

import dev.kindred.algebra.Plan;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.store.graph.GraphScope;
import java.util.function.UnaryOperator;

/// Follows a repeated path from many starts, whose searches share one [Condensation]. Its step must
/// read nothing of a row but the vertex.
public final class CondensedClosure extends Binder {
  private final Closure.Layout layout;
  private final boolean listsEnds;
  private final Condensation graph;
  private final int[] starts;
  private final int[] ends;
  private final long[] counts;

  /// A closure whose ends are only counted, unless it `listsEnds`.
  public CondensedClosure(
      Output output, Closure.Layout layout, boolean listsEnds, UnaryOperator<Sink> stepPipeline) {
    super(output, layout.end(), null);
    this.layout = layout;
    this.listsEnds = listsEnds;
    this.graph = new Condensation(output.worker(), layout.from(), layout.to(), stepPipeline);
    this.starts = new int[output.capacity()];
    this.ends = new int[output.capacity()];
    this.counts = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    graph.include(input.column(layout.start()), input.size(), starts);
    if (layout.endBound()) {
      return check(input);
    }
    return listsEnds ? list(input) : count(input);
  }

  private boolean check(Batch input) {
    long[] ids = input.column(layout.end());
    graph.find(ids, input.size(), ends);
    for (int row = 0; row < input.size(); row++) {
      boolean joined =
          starts[row] == ends[row]
              ? reachesItself(input, row)
              : graph.leadsTo(starts[row], ends[row]);
      if (joined && !add(input, row, ids[row])) {
        return false;
      }
    }
    return flush(input);
  }

  private boolean list(Batch input) {
    long[] members = graph.members();
    for (int row = 0; row < input.size(); row++) {
      int found = graph.search(starts[row]);
      for (int index = reachesItself(input, row) ? 0 : 1; index < found; index++) {
        int end = graph.membersStart(graph.found(index) + 1);
        for (int place = graph.membersStart(graph.found(index)); place < end; place++) {
          if (!add(input, row, members[place])) {
            return false;
          }
        }
      }
    }
    return flush(input);
  }

  private boolean count(Batch input) {
    int kept = 0;
    for (int row = 0; row < input.size(); row++) {
      // A start that does not reach itself is alone in its component.
      counts[kept] = graph.total(starts[row]) - (reachesItself(input, row) ? 0L : 1L);
      parents[kept] = row;
      kept += counts[kept] > 0 ? 1 : 0;
    }
    return output.emit(input, kept, counts);
  }

  private boolean reachesItself(Batch input, int row) {
    if (layout.repeat() == Plan.Repeat.ONE_OR_MORE) {
      return graph.isCyclic(starts[row]);
    }
    GraphScope scope = layout.nodeScope();
    return scope == null
        || graph.hasEdges(starts[row])
        || Closure.isNode(output.worker().graph(), input.column(layout.start())[row], scope);
  }
}
