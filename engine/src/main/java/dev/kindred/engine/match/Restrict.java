package dev.kindred.engine.match;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Streaming;

/// Keeps the rows whose variable lies in some ranges: a type check on a bound variable.
public final class Restrict extends Streaming {
  private final int slot;
  private final IdFilter filter;

  public Restrict(Output output, int slot, IdFilter filter) {
    super(output);
    this.slot = slot;
    this.filter = filter;
  }

  @Override
  public boolean accept(Batch input) {
    long[] ids = input.column(slot);
    int[] parents = output.parents();
    int kept = 0;
    for (int row = 0; row < input.size(); row++) {
      parents[kept] = row;
      kept += filter.test(ids[row]);
    }
    return output.emitKept(input, kept);
  }
}
