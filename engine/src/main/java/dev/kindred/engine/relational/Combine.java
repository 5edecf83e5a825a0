package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Weights;
import java.util.Arrays;

/// Makes one row of equal rows, so that the steps after it handle each once. It is only a saving,
/// so it empties its table when that grows large.
public final class Combine implements Sink {
  private static final int MAX_GROUPS = 1 << 20;

  private final Output output;
  private final int[] slots;
  private final boolean existential;
  private final long[][] columns;
  private final long[] weights;
  private final int[] numbers;
  private final Account account;
  private KeyTable groups;
  private long[] sums = {};

  /// An operator over the columns of `slots`, which its output must not carry.
  public Combine(Output output, int[] slots, boolean existential) {
    this.output = output;
    this.slots = slots;
    this.existential = existential;
    this.columns = Arrays.stream(slots).mapToObj(output::bind).toArray(long[][]::new);
    this.weights = new long[output.capacity()];
    this.numbers = new int[output.capacity()];
    this.account = new Account(output.worker());
    this.groups = new KeyTable(slots.length, account);
  }

  @Override
  public boolean accept(Batch input) {
    groups.add(input.columns(slots), 0, input.size(), numbers);
    sums = account.grow(sums, groups.size());
    for (int row = 0; row < input.size(); row++) {
      sums[numbers[row]] = Weights.add(sums[numbers[row]], input.weight(row));
    }
    long nextGrowth = (long) groups.size() * (slots.length + 3) * 4 * Long.BYTES;
    return (groups.size() < MAX_GROUPS && nextGrowth < output.worker().run().control().room())
        || flush();
  }

  @Override
  public void finish() {
    flush();
    output.finish();
  }

  private boolean flush() {
    boolean wantsMore = true;
    for (int from = 0; from < groups.size() && wantsMore; from += output.capacity()) {
      int count = Math.min(groups.size() - from, output.capacity());
      for (int column = 0; column < columns.length; column++) {
        System.arraycopy(groups.keys()[column], from, columns[column], 0, count);
      }
      System.arraycopy(sums, from, weights, 0, count);
      wantsMore = output.send(count, existential ? null : weights);
    }
    account.release();
    groups = new KeyTable(slots.length, account);
    sums = new long[0];
    return wantsMore;
  }
}
