package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;

/// Skips some rows and keeps some, and then stops the steps before it.
public final class Slice implements Sink {
  private final Output output;
  private final long offset;
  private final long limit;
  private final long[] weights;
  private long skipped;
  private long kept;

  public Slice(Output output, long offset, long limit) {
    this.output = output;
    this.offset = offset;
    this.limit = limit;
    this.weights = new long[output.capacity()];
  }

  @Override
  public boolean accept(Batch input) {
    int count = 0;
    for (int row = 0; row < input.size() && kept < limit; row++) {
      long skipping = Math.min(input.weight(row), offset - skipped);
      long keeping = Math.min(input.weight(row) - skipping, limit - kept);
      skipped += skipping;
      kept += keeping;
      if (keeping > 0) {
        weights[count] = keeping;
        output.parents()[count++] = row;
      }
    }
    return output.emitWeighing(input, count, input.weights() == null ? null : weights)
        && kept < limit;
  }

  @Override
  public void finish() {
    skipped = 0;
    kept = 0;
    output.finish();
  }
}
