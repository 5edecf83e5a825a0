package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.expression.Ordering;
import dev.kindred.enumerator.physical.Hop;
import dev.kindred.store.graph.Adjacency;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.graph.Kinds;
import dev.kindred.typestats.IdRanges;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// Fills a [Sort] that has a limit, by sending the values of its first key through the steps that
/// make rows of them, the best values first.
///
/// A value is left out only if the sort already holds enough rows that come before it. So the rows
/// are exact in whatever order the values come, and the order of ids only makes it quick: within an
/// ordered kind, the first value that is left out shows that all beyond it can be. Each value of
/// any other kind, such as that of recent terms, is compared on its own.
public final class OrderedProbe {
  /// About what the sort takes for each row that it holds, to find the last one needed.
  private static final double NANOS_PER_HELD_ROW = 10;

  private final Worker worker;
  private final Layout layout;
  private final Adjacency adjacency;
  private final Ordering ordering;
  private final Sort sort;
  private final Budget budget;
  private final Output output;
  private final long[] values;

  /// The best value that is on its way through the steps, if its kind is ordered.
  private long best = Dictionary.NONE;

  /// The values are the sources of a hop, within `ids` unless that is null.
  ///
  /// @param firstValues how many of them are expected to be enough
  /// @param nanosPerValue what listing one costs
  public record Layout(
      Hop hop,
      @Nullable IdRanges ids,
      int slot,
      boolean descending,
      int firstValues,
      double nanosPerValue) {}

  /// The predicted time that the probes of one run may still take. It is counted from rows and not
  /// read from a clock, so that a busy machine takes the same path as an idle one.
  public static final class Budget {
    private double nanos;

    public Budget(double nanos) {
      this.nanos = nanos;
    }

    /// A sink that charges for each row, and wants no more once all is spent.
    public Sink meter(double nanosPerRow, Sink next) {
      return new Sink() {
        @Override
        public boolean accept(Batch batch) {
          nanos -= nanosPerRow * batch.size();
          return !isSpent() && next.accept(batch);
        }

        @Override
        public void finish() {
          next.finish();
        }
      };
    }

    private boolean isSpent() {
      return nanos < 0;
    }
  }

  /// A probe whose `steps` lead to the sink that they are given.
  public OrderedProbe(
      Worker worker, Layout layout, UnaryOperator<Sink> steps, Sort sort, Budget budget) {
    Hop hop = layout.hop();
    this.worker = worker;
    this.layout = layout;
    this.adjacency = worker.graph().adjacency(hop.predicate().id(), hop.direction(), hop.scope());
    this.ordering = new Ordering(worker);
    this.sort = sort;
    this.budget = budget;
    // One value may have very many rows, so the steps are also stopped in the midst of them.
    Sink end =
        Sink.of(batch -> sort.accept(batch) && (best == Dictionary.NONE || sort.needs(best)));
    this.output = new Output(worker, new int[0], steps.apply(end));
    this.values = output.bind(layout.slot());
  }

  /// Returns whether the sort has all the rows that it needs, and false if the budget ran out.
  public boolean run() {
    Kinds kinds = worker.graph().kinds();
    IdRanges ids = layout.ids();
    if (ids == null) {
      ids = IdRanges.of(0, worker.graph().dictionary().size());
    }
    for (int index = 0; index < ids.count(); index++) {
      int range = layout.descending() ? ids.count() - 1 - index : index;
      long from = ids.from(range);
      while (from < ids.to(range)
          && !budget.isSpent()
          && adjacency.sources(from, ids.to(range), values, 1) > 0) {
        long first = values[0];
        from = Math.min(ids.to(range), kinds.end(kinds.indexOf(first)));
        readKind(first, from);
      }
    }
    return !budget.isSpent();
  }

  /// Sends the values among some ids of one kind that may be needed, in growing batches.
  private void readKind(long first, long end) {
    boolean ordered = ordering.orderedKind(first) >= 0;
    boolean backward = ordered && layout.descending();
    long from = first;
    long to = end;
    int wanted = Math.clamp(layout.firstValues(), 1, values.length - 1);
    while (from < to && !budget.isSpent()) {
      int count;
      if (backward) {
        long start = startOfLast(from, to, wanted);
        // Ranks are estimates, so there may be more values than fit.
        while ((count = adjacency.sources(start, to, values, values.length)) == values.length) {
          start = values[count / 2];
        }
        to = start;
        reverse(count);
      } else {
        count = adjacency.sources(from, to, values, wanted);
        from = count < wanted ? to : values[count - 1] + 1;
      }
      if (ordered && count > 0 && !sort.needs(values[0])) {
        return;
      }
      best = ordered && count > 0 ? values[0] : Dictionary.NONE;
      send(count);
      wanted = Math.min(2 * wanted, values.length - 1);
    }
  }

  /// An id in `[from, to)` from which about `count` sources are left.
  private long startOfLast(long from, long to, int count) {
    long rank = Math.min(adjacency.rank(to), adjacency.sourceCount()) - count;
    return rank <= 0 ? from : Math.clamp(adjacency.sourceAt(rank), from, to - 1);
  }

  private void reverse(int count) {
    for (int low = 0, high = count - 1; low < high; low++, high--) {
      long value = values[low];
      values[low] = values[high];
      values[high] = value;
    }
  }

  /// Each batch is a stream of its own, so that no step holds back rows that would raise the bar.
  private void send(int count) {
    budget.nanos -= layout.nanosPerValue() * count;
    output.send(sort.keepNeeded(values, count), null);
    output.finish();
    if (!budget.isSpent()) {
      int held = sort.trim();
      // Rows that are all there stay good, whatever the trimming cost.
      budget.nanos = Math.max(0, budget.nanos - NANOS_PER_HELD_ROW * held);
    }
  }
}
