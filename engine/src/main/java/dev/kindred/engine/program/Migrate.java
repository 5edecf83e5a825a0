package dev.kindred.engine.program;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.RowBlock;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/// Gathers rows, has their owners pass them through a [Segment], and sends on what comes back. Only
/// one round of jobs is out at a time, so a slow consumer holds the owners up too.
final class Migrate implements Sink {
  private final Worker worker;
  private final Layout layout;
  private final Sink next;
  private final Account account;
  private final UnaryOperator<Sink> here;
  private RowBuffer rows;
  private int batchRows;
  private boolean wantsMore = true;

  /// The slots of a segment's inputs and outputs, and where to count its steps' rows, if anywhere.
  record Layout(
      Segment segment, int[] inputs, int[] outputs, int batchRows, List<LongAdder> counts) {}

  /// An operator for which `here` makes the segment's own operators, given where their rows go.
  Migrate(Worker worker, Layout layout, Sink next, UnaryOperator<Sink> here) {
    this.worker = worker;
    this.next = next;
    this.layout = layout;
    this.here = here;
    this.account = new Account(worker);
    this.rows = new RowBuffer(layout.inputs(), account);
    // The first round is small, so that the first rows come soon and a limit may need no more.
    this.batchRows = Math.min(layout.batchRows(), 4 * worker.capacity());
  }

  @Override
  public boolean accept(Batch batch) {
    rows.add(batch, null, batch.size());
    if (rows.size() >= batchRows) {
      flush();
    }
    return wantsMore;
  }

  @Override
  public void finish() {
    flush();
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
              RowBlock.of(rows, layout.inputs().length),
              worker.run().control())
          .forEach(this::sendOn);
    }
    rows.clear();
  }

  private void sendOn(PartitionedGraph.Share share) {
    Sink onward = Sink.of(batch -> wantsMore = wantsMore && next.accept(batch));
    Segment.Outcome outcome = share.outcome();
    if (outcome == null) {
      // These rows lead to very many, which stream only if their lists are fetched.
      batchRows = Math.max(1, batchRows / 8);
      Sink first = here.apply(onward);
      share.rows().send(worker, layout.inputs(), first);
      first.finish();
    } else {
      IntStream.range(0, layout.counts().size())
          .forEach(step -> layout.counts().get(step).add(outcome.counts()[step]));
      outcome.rows().send(worker, layout.outputs(), onward);
    }
  }
}
