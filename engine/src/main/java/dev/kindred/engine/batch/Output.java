package dev.kindred.engine.batch;

import org.jspecify.annotations.Nullable;

/// Where an operator builds its batches. It fills the columns that it binds, and says in [#parents]
/// which input row each output row extends. The other columns that are read later are then
/// gathered.
public final class Output {
  private final Worker worker;
  private final int[] carried;
  private final Sink next;
  private final Batch batch;
  private final long[] @Nullable [] gathered;
  private final int[] parents;
  private long @Nullable [] weights;

  /// An output that carries the columns of some slots from its input to `next`.
  public Output(Worker worker, int[] carried, Sink next) {
    this.worker = worker;
    this.carried = carried;
    this.next = next;
    this.batch = new Batch(worker);
    this.gathered = new long[carried.length][];
    this.parents = new int[worker.capacity()];
  }

  public Worker worker() {
    return worker;
  }

  public int capacity() {
    return parents.length;
  }

  public int[] parents() {
    return parents;
  }

  public int[] carried() {
    return carried;
  }

  /// Makes the buffer of a column that the operator binds.
  public long[] bind(int slot) {
    long[] column = new long[capacity()];
    batch.setColumn(slot, column);
    return column;
  }

  /// Gives the next batches a column that lies elsewhere.
  public void share(int slot, long @Nullable [] column) {
    batch.setColumn(slot, column);
  }

  /// Sends on `count` rows, each with the columns and the weight of its parent.
  public boolean emit(Batch input, int count) {
    return emit(input, count, null);
  }

  /// As [#emit(Batch, int)], with each row's weight multiplied by its factor.
  public boolean emit(Batch input, int count, long @Nullable [] factors) {
    long[] source = input.weights();
    if (source == null) {
      return emitWeighing(input, count, factors);
    }
    long[] product = weightBuffer();
    for (int row = 0; row < count; row++) {
      long weight = source[parents[row]];
      product[row] = factors == null ? weight : Weights.multiply(weight, factors[row]);
    }
    return emitWeighing(input, count, product);
  }

  /// As [#emit(Batch, int)], with weights that replace the parents'.
  public boolean emitWeighing(Batch input, int count, long @Nullable [] newWeights) {
    for (int index = 0; index < carried.length; index++) {
      long[] source = input.columnIfBound(carried[index]);
      batch.setColumn(carried[index], source == null ? null : gather(source, index, count));
    }
    return send(count, newWeights);
  }

  /// Sends on the `count` rows that a filter kept, which saves the copying if that is all of them.
  public boolean emitKept(Batch input, int count) {
    return count == input.size() ? pass(input) : emit(input, count);
  }

  /// Sends on every input row in its place.
  public boolean pass(Batch input) {
    for (int slot : carried) {
      batch.setColumn(slot, input.columnIfBound(slot));
    }
    return send(input.size(), input.weights());
  }

  /// Sends on `count` rows whose columns the operator has all set itself.
  public boolean send(int count, long @Nullable [] newWeights) {
    worker.checkCancelled();
    batch.setSize(count);
    batch.setWeights(newWeights);
    return count == 0 || next.accept(batch);
  }

  public void finish() {
    next.finish();
  }

  private long[] gather(long[] source, int index, int count) {
    long[] target = gathered[index];
    if (target == null) {
      target = new long[capacity()];
      gathered[index] = target;
    }
    int[] rows = parents;
    for (int row = 0; row < count; row++) {
      target[row] = source[rows[row]];
    }
    return target;
  }

  private long[] weightBuffer() {
    if (weights == null) {
      weights = new long[capacity()];
    }
    return weights;
  }
}
