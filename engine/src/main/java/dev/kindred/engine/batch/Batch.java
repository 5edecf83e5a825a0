package dev.kindred.engine.batch;

import org.jspecify.annotations.Nullable;

/// Some rows, as a column of ids for each variable, numbered by slot. It belongs to the operator
/// that made it: others only read it, and only during the call that passes it.
public final class Batch {
  private final long[] @Nullable [] columns;
  private final long[] unbound;
  private long @Nullable [] weights;
  private int size;

  public Batch(Worker worker) {
    this.columns = new long[worker.slots()][];
    this.unbound = worker.unbound();
  }

  public int size() {
    return size;
  }

  public void setSize(int newSize) {
    size = newSize;
  }

  public long[] column(int slot) {
    long[] column = columns[slot];
    return column == null ? unbound : column;
  }

  /// A column, or null if no row binds it.
  public long @Nullable [] columnIfBound(int slot) {
    return columns[slot];
  }

  public long[][] columns(int[] slots) {
    long[][] selected = new long[slots.length][];
    for (int index = 0; index < slots.length; index++) {
      selected[index] = column(slots[index]);
    }
    return selected;
  }

  public void setColumn(int slot, long @Nullable [] column) {
    columns[slot] = column;
  }

  /// How often each row occurs, or null if each occurs once.
  public long @Nullable [] weights() {
    return weights;
  }

  public void setWeights(long @Nullable [] newWeights) {
    weights = newWeights;
  }

  public long weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /// The number of rows, counting repeats.
  public long totalWeight() {
    long[] all = weights;
    if (all == null) {
      return size;
    }
    long total = 0;
    for (int row = 0; row < size; row++) {
      total = Weights.add(total, all[row]);
    }
    return total;
  }
}
