package dev.kindred.engine.relational;

import dev.kindred.algebra.Scale.Position;
import dev.kindred.engine.batch.Account;
import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.RowBuffer;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/// The build side of a range join: rows with the positions of some of their values, in the order of
/// the first. Rows whose first position is unknown come last. Once finished, many threads may read
/// it.
public final class RangeTable implements Sink {
  private final Worker worker;
  private final List<Positions> keys;
  private final Account account;
  private final RowBuffer rows;
  private final int[] kept;

  /// For each key and row, the bits of its position. They are NaN's where that is unknown.
  private final long[][] positions;

  private final double[] relativeErrors;
  private final double[] sumErrors;
  private int known;

  public RangeTable(Worker worker, List<Positions.Source> keys, int[] valueSlots) {
    this.worker = worker;
    this.keys = keys.stream().map(key -> new Positions(worker, key)).toList();
    this.account = new Account(worker);
    this.rows = new RowBuffer(valueSlots, account);
    this.kept = new int[worker.capacity()];
    this.positions = new long[keys.size()][0];
    this.relativeErrors = new double[keys.size()];
    this.sumErrors = new double[keys.size()];
  }

  @Override
  public boolean accept(Batch batch) {
    for (int key = 0; key < positions.length; key++) {
      positions[key] = account.grow(positions[key], (long) rows.size() + batch.size());
      keys.get(key).read(batch);
    }
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      kept[count] = row;
      count += place(row, rows.size() + count) ? 1 : 0;
    }
    rows.add(batch, kept, count);
    return true;
  }

  /// Notes a row's positions, and says whether it can lie within any bounds.
  private boolean place(int row, int place) {
    for (int key = 0; key < positions.length; key++) {
      Position position = keys.get(key).at(row);
      if (position.isNowhere()) {
        return false;
      }
      // Adding zero makes the two zeros one.
      positions[key][place] = Double.doubleToLongBits(position.value() + 0.0);
      relativeErrors[key] = Math.max(relativeErrors[key], position.relativeError());
      sumErrors[key] = Math.max(sumErrors[key], position.sumError());
    }
    return true;
  }

  /// Sorts the rows. Only bare doubles sort quickly, so each row then looks for its place among
  /// them.
  @Override
  public void finish() {
    int size = rows.size();
    worker.run().control().checkRoom((long) size * (2 * Long.BYTES + 2 * Integer.BYTES));
    double[] sorted = new double[size];
    Arrays.setAll(sorted, row -> position(0, row));
    Arrays.sort(sorted);
    known = firstWhere(size, place -> Double.isNaN(sorted[place]));
    int[] order = new int[size];
    int[] taken = new int[size];
    for (int row = 0; row < size; row++) {
      if (row % kept.length == 0) {
        worker.checkCancelled();
      }
      double value = position(0, row);
      int first = firstWhere(known, place -> sorted[place] >= value);
      order[first + taken[first]++] = row;
    }
    rows.retain(order, size);
    for (long[] column : positions) {
      long[] unsorted = Arrays.copyOf(column, size);
      for (int place = 0; place < size; place++) {
        column[place] = unsorted[order[place]];
      }
    }
  }

  RowBuffer rows() {
    return rows;
  }

  /// How many rows have a known first position.
  int known() {
    return known;
  }

  double position(int key, int row) {
    return Double.longBitsToDouble(positions[key][row]);
  }

  /// The largest relative error among a key's positions.
  double relativeError(int key) {
    return relativeErrors[key];
  }

  double sumError(int key) {
    return sumErrors[key];
  }

  /// The first of the known rows that does not lie below a position.
  int firstFrom(double least) {
    return firstWhere(known, row -> position(0, row) >= least);
  }

  /// The first of the known rows that lies above a position.
  int firstAbove(double most) {
    return firstWhere(known, row -> position(0, row) > most);
  }

  private static int firstWhere(int size, IntPredicate test) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
