package dev.kindred.engine.batch;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Rows that an operator keeps: some columns and the weights, charged to the query.
public final class RowBuffer {
  private final int[] slots;
  private final Account account;
  private final long[][] columns;
  private long @Nullable [] weights;
  private int size;

  public RowBuffer(int[] slots, Account account) {
    this.slots = slots;
    this.account = account;
    this.columns = new long[slots.length][0];
  }

  public int size() {
    return size;
  }

  public long[] column(int index) {
    return columns[index];
  }

  /// How often each row occurs, or null if each occurs once.
  public long @Nullable [] weights() {
    return weights;
  }

  /// Adds the rows `rows[0..count)` of a batch, or its first `count` if `rows` is null.
  public void add(Batch batch, int @Nullable [] rows, int count) {
    for (int index = 0; index < slots.length; index++) {
      columns[index] = append(columns[index], batch.column(slots[index]), rows, count);
    }
    long[] added = batch.weights();
    if (weights == null && added != null) {
      weights = account.grow(new long[0], size);
      Arrays.fill(weights, 1);
    }
    if (weights != null && added != null) {
      weights = append(weights, added, rows, count);
    } else if (weights != null) {
      weights = account.grow(weights, (long) size + count);
      Arrays.fill(weights, size, size + count, 1);
    }
    size += count;
  }

  private long[] append(long[] column, long[] source, int @Nullable [] rows, int count) {
    long[] grown = account.grow(column, (long) size + count);
    if (rows == null) {
      System.arraycopy(source, 0, grown, size, count);
    } else {
      for (int index = 0; index < count; index++) {
        grown[size + index] = source[rows[index]];
      }
    }
    return grown;
  }

  /// Copies the rows `rows[0..count)` into some columns, and their weights into `factors`. It
  /// returns those, or null if each row occurs once.
  public long @Nullable [] gather(int[] rows, int count, long[][] into, long[] factors) {
    for (int index = 0; index < into.length; index++) {
      gather(columns[index], rows, count, into[index]);
    }
    if (weights == null) {
      return null;
    }
    gather(weights, rows, count, factors);
    return factors;
  }

  private static void gather(long[] from, int[] rows, int count, long[] into) {
    for (int index = 0; index < count; index++) {
      into[index] = from[rows[index]];
    }
  }

  /// Keeps only the rows `order[0..count)`, in that order.
  public void retain(int[] order, int count) {
    long[] scratch = new long[count];
    for (long[] column : columns) {
      reorder(column, order, scratch);
    }
    if (weights != null) {
      reorder(weights, order, scratch);
    }
    size = count;
  }

  private static void reorder(long[] column, int[] order, long[] scratch) {
    for (int index = 0; index < scratch.length; index++) {
      scratch[index] = column[order[index]];
    }
    System.arraycopy(scratch, 0, column, 0, scratch.length);
  }

  public void clear() {
    size = 0;
  }
}
