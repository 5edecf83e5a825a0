package dev.kindred.engine.program;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.relational.Aggregate;
import dev.kindred.enumerator.physical.Operation;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Gathers rows, has their owners pass them through a [Segment], and sends on what comes back. Only
/// one round of jobs is out at a time, so a slow consumer holds the owners up too.
final class Migrate implements Sink {
  private final Worker worker;
  private final Layout layout;
  private final Sink next;
  private final Account account;
  private final UnaryOperator<Sink> here;
  private final int[] chosen;
  private final int pivot;
  private final boolean groups;
  private final Sink onward;
  private @Nullable Output staying;
  private RowBuffer rows;
  private int batchRows;
  private boolean wantsMore = true;

  /// The slots of a segment's inputs and outputs, and where to count its steps' rows, if anywhere.
  ///
  /// @param rowsEach how many of the `batchRows` one row stands for: many, if it is a scan's piece
  record Layout(
      Segment segment,
      int[] inputs,
      int[] outputs,
      int batchRows,
      double rowsEach,
      List<LongAdder> counts) {}

  /// An operator for which `here` makes the segment's own operators, given where their rows go. If
  /// the segment ends in an aggregate, those leave it out, and `next` is that [Aggregate].
  Migrate(Worker worker, Layout layout, Sink next, UnaryOperator<Sink> here) {
    this.worker = worker;
    this.next = next;
    this.layout = layout;
    this.here = here;
    this.account = new Account(worker);
    this.rows = new RowBuffer(layout.inputs(), account);
    this.chosen = new int[worker.capacity()];
    this.pivot = layout.inputs()[layout.segment().inputs().indexOf(layout.segment().pivot())];
    this.groups = layout.segment().steps().getLast().operation() instanceof Operation.Aggregate;
    this.onward = Sink.of(batch -> wantsMore = wantsMore && next.accept(batch));
    // The first round is small, so that the first rows come soon and a limit may need no more.
    this.batchRows =
        groups ? layout.batchRows() : Math.min(layout.batchRows(), 4 * worker.capacity());
  }

  @Override
  public boolean accept(Batch batch) {
    long[] pivots = batch.column(pivot);
    long end = worker.graph().kinds().firstRecent();
    int count = 0;
    int ownerless = 0;
    int room = room();
    for (int row = 0; row < batch.size() && wantsMore; row++) {
      if (pivots[row] < 0 || pivots[row] >= end) {
        ownerless++;
        continue;
      }
      chosen[count++] = row;
      if (count == room) {
        rows.add(batch, chosen, count);
        flush();
        count = 0;
        room = room();
      }
    }
    rows.add(batch, count == batch.size() ? null : chosen, count);
    if (ownerless > 0 && wantsMore) {
      runOwnerless(batch, end);
    }
    return wantsMore;
  }

  /// How many more rows this round takes.
  private int room() {
    return Math.max(1, (int) (batchRows / layout.rowsEach()) - rows.size());
  }

  /// An unbound, computed or recent pivot lies in no partition, so its rows stay here.
  private void runOwnerless(Batch batch, long end) {
    if (staying == null) {
      staying = new Output(worker, layout.inputs(), here.apply(onward));
    }
    long[] pivots = batch.column(pivot);
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      staying.parents()[count] = row;
      count += pivots[row] < 0 || pivots[row] >= end ? 1 : 0;
    }
    boolean _ = staying.emitKept(batch, count);
  }

  @Override
  public void finish() {
    flush();
    if (staying != null) {
      staying.finish();
    }
    account.release();
    rows = new RowBuffer(layout.inputs(), account);
    wantsMore = true;
    next.finish();
  }

  private void flush() {
    if (wantsMore && rows.size() > 0) {
      batchRows = Math.min(layout.batchRows(), 4 * batchRows);
      PartitionedGraph.under(worker.graph())
          .migrate(
              worker.graph(),
              layout.segment(),
              RowBlock.of(rows, layout.inputs().length, worker.terms()),
              worker.run().control())
          .forEach(this::sendOn);
    }
    rows.clear();
  }

  private void sendOn(PartitionedGraph.Share share) {
    if (!wantsMore) {
      return;
    }
    Segment.Outcome outcome = share.outcome();
    if (outcome == null) {
      // These rows lead to very many, which stream only if their lists are fetched. Or one of them
      // makes a function fail, which then does so here, with its own error.
      batchRows = Math.max(1, batchRows / 8);
      Sink first = here.apply(onward);
      share.rows().send(worker, layout.inputs(), first);
      first.finish();
    } else {
      IntStream.range(0, layout.counts().size())
          .forEach(step -> layout.counts().get(step).add(outcome.counts()[step]));
      if (groups) {
        ((Aggregate) next).absorb(outcome.rows(), outcome.subtotals());
      } else {
        outcome.rows().send(worker, layout.outputs(), onward);
      }
    }
  }
}
