package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;

/// Keeps the first of equal rows, and sends it on at once.
public final class Distinct implements Sink {
  private final Output output;
  private final int[] slots;
  private final Account account;
  private final int[] numbers;
  private KeyTable seen;

  public Distinct(Output output, int[] slots) {
    this.output = output;
    this.slots = slots;
    this.account = new Account(output.worker());
    this.numbers = new int[output.capacity()];
    this.seen = new KeyTable(slots.length, account);
  }

  @Override
  public boolean accept(Batch input) {
    int before = seen.size();
    seen.add(input.columns(slots), 0, input.size(), numbers);
    int[] parents = output.parents();
    int kept = 0;
    for (int row = 0; row < input.size(); row++) {
      parents[kept] = row;
      kept += numbers[row] == before + kept ? 1 : 0;
    }
    return output.emitWeighing(input, kept, null);
  }

  @Override
  public void finish() {
    account.release();
    seen = new KeyTable(slots.length, account);
    output.finish();
  }
}
