package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.function.UnaryOperator;

/// Finds the vertices from which a repeated path leads to an end, a batch of them at a time.
final class BackwardSearch {
  private final Sink step;
  private final VertexSet leading;
  private final Batch frontier;
  private final long[] ids;
  private int expanded;

  BackwardSearch(Worker worker, Closure.Layout layout, UnaryOperator<Sink> stepPipeline) {
    this.leading = new VertexSet(worker);
    this.ids = new long[worker.capacity()];
    this.frontier = new Batch(worker);
    frontier.setColumn(layout.to(), ids);
    this.step = stepPipeline.apply(leading.collector(layout.from()));
  }

  /// Starts anew, and returns the set that the search fills. The end itself is its first member.
  VertexSet begin(long end) {
    leading.clear();
    ids[0] = end;
    leading.addAll(ids, 1);
    expanded = 0;
    return leading;
  }

  /// Takes one step back from some of the vertices, and says whether any were left.
  boolean advance() {
    int count = Math.min(leading.size() - expanded, ids.length);
    if (count == 0) {
      return false;
    }
    System.arraycopy(leading.members(), expanded, ids, 0, count);
    expanded += count;
    frontier.setSize(count);
    step.accept(frontier);
    step.finish();
    return true;
  }
}
