package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;

/// The build side of a hash join: rows, chained by key. Once filled, many threads may read it.
public final class JoinTable implements Sink {
  private final int[] keySlots;
  private final Account account;
  private final KeyTable keys;
  private final RowBuffer rows;
  private final int[] numbers;

  /// For each key its first and last row, and for each row the next, each plus one.
  private int[] firsts = {};

  private int[] lasts = {};
  private int[] nexts = {};

  public JoinTable(Worker worker, int[] keySlots, int[] valueSlots) {
    this.keySlots = keySlots;
    this.account = new Account(worker);
    this.keys = new KeyTable(keySlots.length, account);
    this.rows = new RowBuffer(valueSlots, account);
    this.numbers = new int[worker.capacity()];
  }

  @Override
  public boolean accept(Batch batch) {
    int before = rows.size();
    keys.add(batch.columns(keySlots), 0, batch.size(), numbers);
    firsts = account.grow(firsts, keys.size());
    lasts = account.grow(lasts, keys.size());
    nexts = account.grow(nexts, (long) before + batch.size());
    rows.add(batch, null, batch.size());
    for (int row = 0; row < batch.size(); row++) {
      int key = numbers[row];
      if (firsts[key] == 0) {
        firsts[key] = before + row + 1;
      } else {
        nexts[lasts[key] - 1] = before + row + 1;
      }
      lasts[key] = before + row + 1;
    }
    return true;
  }

  @Override
  public void finish() {}

  KeyTable keys() {
    return keys;
  }

  RowBuffer rows() {
    return rows;
  }

  /// The first row of a key, or -1.
  int first(int key) {
    return key == KeyTable.ABSENT ? -1 : firsts[key] - 1;
  }

  /// The next row with the same key, or -1.
  int next(int row) {
    return nexts[row] - 1;
  }
}
