package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Sink;
import java.util.function.UnaryOperator;

/// Passes each batch through some steps as a stream of its own.
public final class EachBatch implements Sink {
  private final Sink body;
  private final Sink next;
  private boolean wantsMore = true;

  /// An operator whose `steps` lead to the sink that they are given.
  public EachBatch(UnaryOperator<Sink> steps, Sink next) {
    this.next = next;
    this.body = steps.apply(Sink.of(this::forward));
  }

  private boolean forward(Batch batch) {
    wantsMore = wantsMore && next.accept(batch);
    return wantsMore;
  }

  @Override
  public boolean accept(Batch input) {
    body.accept(input);
    body.finish();
    return wantsMore;
  }

  @Override
  public void finish() {
    wantsMore = true;
    next.finish();
  }
}
