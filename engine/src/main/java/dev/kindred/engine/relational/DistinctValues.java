package dev.kindred.engine.relational;

import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.IdWriter;
import dev.kindred.engine.batch.KeyTable;
import dev.kindred.engine.batch.Worker;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/// Passes each distinct argument of a group to another aggregate once.
final class DistinctValues implements GroupValues {
  private final Worker worker;
  private final int[] slots;
  private final GroupValues values;

  /// The arguments and then the group.
  private final KeyTable seen;

  private final long[] groupColumn;
  private final int[] numbers;
  private boolean passedOn;

  DistinctValues(Worker worker, Account account, int[] slots, GroupValues values) {
    this.slots = slots;
    this.worker = worker;
    this.values = values;
    this.seen = new KeyTable(slots.length + 1, account);
    this.groupColumn = new long[worker.capacity()];
    this.numbers = new int[worker.capacity()];
  }

  @Override
  public void reserve(int groups) {
    values.reserve(groups);
  }

  @Override
  public void add(int @Nullable [] groups, Batch batch) {
    int rows = batch.size();

    for (int row = 0; row < rows; row++) {
      groupColumn[row] = groups == null ? 0 : groups[row];
    }
    long[][] columns = Arrays.copyOf(batch.columns(slots), slots.length + 1);
    columns[slots.length] = groupColumn;
    seen.add(columns, 0, rows, numbers);
  }

  @Override
  public void absorb(GroupValues other, int[] mapping, int count) {
    ((DistinctValues) other).passTo(this, group -> mapping[group]);
  }

  @Override
  public void writeResult(int group, IdWriter ids, long[] column, int row) {
    if (!passedOn) {
      passTo(values, same -> same);
      passedOn = true;
    }
    values.writeResult(group, ids, column, row);
  }

  private void passTo(GroupValues target, IntUnaryOperator renumber) {
    long[][] keys = seen.keys();
    long[][] arguments = new long[keys.length - 1][numbers.length];
    Batch batch = new Batch(worker);
    for (int column = 0; column < slots.length; column++) {
      batch.setColumn(slots[column], arguments[column]);
    }
    for (int from = 0; from < seen.size(); from += numbers.length) {
      worker.checkCancelled();
      int count = Math.min(seen.size() - from, numbers.length);
      for (int column = 0; column < arguments.length; column++) {
        System.arraycopy(keys[column], from, arguments[column], 0, count);
      }
      for (int row = 0; row < count; row++) {
        numbers[row] = renumber.applyAsInt((int) keys[arguments.length][from + row]);
      }
      batch.setSize(count);
      target.add(numbers, batch);
    }
  }
}
