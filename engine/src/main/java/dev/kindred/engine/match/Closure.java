package dev.kindred.engine.match;

import dev.kindred.algebra.Plan;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.graph.Graph;
import dev.kindred.store.graph.GraphScope;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Follows a repeated path breadth-first, by pushing each frontier through the pipeline of one
/// step.
///
/// A search goes only as far as its rows need, and the next rows go on with it if they have the
/// same start. Where the end is known too, a second search may come back from there to meet it.
public final class Closure extends Binder {
  /// About how many vertices can be reached in the time that it takes to start a step.
  private static final int STEP_WORK = 16;

  private final Layout layout;
  private final Sink step;
  private final Batch frontier;
  private final long[] frontierIds;
  private final VertexSet reached;

  /// The start and the constants of the search that [#reached] belongs to.
  private final long[] origin;

  private final @Nullable BackwardSearch backward;
  private int expanded;

  /// How much more the searches from the ends have done than the one from the start.
  private long backwardLead;

  /// The slots and options of a closure.
  ///
  /// @param constants the slots, other than `from`, that the step reads
  /// @param nodeScope where the start must be a subject or an object, if anywhere
  /// @param graph the slot of the graph's name, or [Access#CONSTANT] if that scope is merged
  public record Layout(
      int start,
      int end,
      boolean endBound,
      int from,
      int to,
      int[] constants,
      Plan.Repeat repeat,
      @Nullable GraphScope nodeScope,
      int graph) {}

  /// A closure whose `stepPipeline` makes the operators of one step, given where their rows go. A
  /// `backPipeline` does the same for a step from `to` to `from` that reads no constants.
  public Closure(
      Output output,
      Layout layout,
      UnaryOperator<Sink> stepPipeline,
      @Nullable UnaryOperator<Sink> backPipeline) {
    super(output, layout.end(), null);
    Worker worker = output.worker();
    this.layout = layout;
    this.reached = new VertexSet(worker);
    this.backward = backPipeline == null ? null : new BackwardSearch(worker, layout, backPipeline);
    this.frontier = new Batch(worker);
    this.frontierIds = new long[worker.capacity()];
    this.origin = new long[layout.constants().length + 1];
    origin[0] = Dictionary.NONE;
    frontier.setColumn(layout.from(), frontierIds);
    for (int slot : layout.constants()) {
      frontier.setColumn(slot, new long[worker.capacity()]);
    }
    this.step = stepPipeline.apply(reached.collector(layout.to()));
  }

  @Override
  public boolean accept(Batch input) {
    for (int row = 0; row < input.size(); row++) {
      if (!continuesSearch(input, row)) {
        begin(input, row);
      }
      if (!(layout.endBound() ? addIfReached(input, row) : addAllReached(input, row))) {
        return false;
      }
    }
    return flush(input);
  }

  private boolean addIfReached(Batch input, int row) {
    long end = input.column(layout.end())[row];
    if (backward != null) {
      return !meets(backward, end) || add(input, row, end);
    }
    while (!reached.contains(end)) {
      if (!advance()) {
        return true;
      }
    }
    return add(input, row, end);
  }

  /// Searches from both sides, each time from the one that has done less, until the two have a
  /// vertex in common or either has found all that it can.
  private boolean meets(BackwardSearch search, long end) {
    if (reached.contains(end) || expanded == reached.size()) {
      return reached.contains(end);
    }
    VertexSet leading = search.begin(end);
    while (true) {
      boolean forward = backwardLead > 0;
      VertexSet side = forward ? reached : leading;
      int before = side.size();
      if (!(forward ? advance() : search.advance())) {
        return false;
      }
      backwardLead += (forward ? -1L : 1L) * (side.size() - before + STEP_WORK);
      if ((forward ? leading : reached).containsAny(side, before)) {
        return true;
      }
    }
  }

  private boolean addAllReached(Batch input, int row) {
    int next = 0;
    do {
      while (next < reached.size()) {
        int count = Math.min(reached.size() - next, room());
        System.arraycopy(reached.members(), next, values, size, count);
        next += count;
        if (!added(input, row, count)) {
          return false;
        }
      }
    } while (advance());
    return true;
  }

  private boolean continuesSearch(Batch input, int row) {
    boolean same = origin[0] == input.column(layout.start())[row];
    for (int index = 0; same && index < layout.constants().length; index++) {
      same = origin[index + 1] == input.column(layout.constants()[index])[row];
    }
    return same;
  }

  private void begin(Batch input, int row) {
    origin[0] = input.column(layout.start())[row];
    for (int index = 0; index < layout.constants().length; index++) {
      long value = input.column(layout.constants()[index])[row];
      if (origin[index + 1] != value) {
        origin[index + 1] = value;
        Arrays.fill(frontier.column(layout.constants()[index]), value);
      }
    }
    reached.clear();
    backwardLead = 0;
    frontierIds[0] = origin[0];
    GraphScope scope = layout.nodeScope();
    if (scope != null && !isNode(origin[0], scope, input, row)) {
      expanded = 0;
      return;
    }
    if (layout.repeat() != Plan.Repeat.ONE_OR_MORE) {
      reached.addAll(frontierIds, 1);
    }
    expanded = reached.size();
    push(1);
    if (layout.repeat() == Plan.Repeat.ZERO_OR_ONE) {
      expanded = reached.size();
    }
  }

  /// Takes one step from some of the vertices that were reached, and says whether any were left.
  private boolean advance() {
    int count = Math.min(reached.size() - expanded, frontierIds.length);
    if (count > 0) {
      System.arraycopy(reached.members(), expanded, frontierIds, 0, count);
      expanded += count;
      push(count);
    }
    return count > 0;
  }

  private void push(int count) {
    output.worker().checkCancelled();
    frontier.setSize(count);
    step.accept(frontier);
    step.finish();
  }

  private boolean isNode(long vertex, GraphScope scope, Batch input, int row) {
    GraphScope within =
        layout.graph() == Access.CONSTANT
            ? scope
            : new GraphScope(false, new long[] {input.column(layout.graph())[row]}, true);
    return isNode(output.worker().graph(), vertex, within);
  }

  /// Whether a vertex is a subject or an object in some graphs.
  static boolean isNode(Graph graph, long vertex, GraphScope within) {
    long[] vertices = {vertex};
    long[] starts = new long[1];
    long[] ends = new long[1];
    for (Direction direction : Direction.values()) {
      for (long predicate : graph.predicatesOf(vertex, direction)) {
        graph
            .adjacency(predicate, direction, within)
            .neighboursOneByOne()
            .locate(vertices, 0, 1, starts, ends);
        if (starts[0] < ends[0]) {
          return true;
        }
      }
    }
    return false;
  }
}
