package dev.kindred.engine.expression;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Worker;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Type;
import dev.kindred.store.graph.Dictionary;
import org.jspecify.annotations.Nullable;

/// Evaluates an expression of at most one variable once for each distinct id. Across batches it
/// remembers results that are not text, and it stands aside while ids do not repeat.
final class Remembered implements ColumnEvaluator {
  static final int NO_SLOT = -1;

  /// After a batch in which under a quarter of the rows were repeats, so many go unexamined.
  private static final int PAUSE = 16;

  private static final long[] UNUSED = {};
  private static final Type[] TYPES = Type.values();

  /// In place of a type: the value is the place of the id among those that are about to be
  /// evaluated.
  private static final long WAITING = -1;

  private final Worker worker;
  private final int slot;
  private final Part part;
  private final int shift;
  private @Nullable Column result;
  private int[] distinctRows = {};
  private int[] places = {};

  /// Three numbers each: an id with its top bit flipped, a type and a detail, and a value. With
  /// [Type#NONE] the value is an id.
  private long[] entries = UNUSED;

  /// The rows of the latest batches in which repeats were few.
  private long fruitless;

  private int paused;

  Remembered(Worker worker, int slot, ColumnEvaluator evaluator) {
    this.worker = worker;
    this.slot = slot;
    this.part = new Part(worker, slot == NO_SLOT ? new int[0] : new int[] {slot}, () -> evaluator);
    this.shift =
        Long.SIZE - Integer.numberOfTrailingZeros(slot == NO_SLOT ? 2 : 8 * worker.capacity());
  }

  @Override
  public Column evaluate(Batch batch) {
    long[] ids = slot == NO_SLOT ? worker.unbound() : batch.column(slot);
    int size = batch.size();
    if (paused > 0 || (size > Byte.SIZE && ascends(ids, size))) {
      paused = Math.max(0, paused - 1);
      return part.evaluate(batch);
    }
    Column column = prepare();
    column.clear(size);
    int distinct = 0;
    for (int row = 0; row < size; row++) {
      int entry = entryOf(ids[row]);
      boolean known = entries[entry] == (ids[row] ^ Long.MIN_VALUE);
      if (known && entries[entry + 1] == WAITING) {
        places[row] = (int) entries[entry + 2];
      } else if (known && recall(entry, column, row)) {
        places[row] = -1;
      } else {
        put(ids[row], WAITING, distinct);
        places[row] = distinct;
        distinctRows[distinct++] = row;
      }
    }
    if (distinct > 0) {
      Column computed = part.evaluate(batch, distinctRows, distinct);
      for (int index = 0; index < distinct; index++) {
        remember(ids[distinctRows[index]], computed, index);
      }
      for (int row = 0; row < size; row++) {
        if (places[row] >= 0) {
          column.copy(row, computed, places[row]);
        }
      }
    }
    // The table has to fill before it can be judged.
    fruitless = 4 * distinct > 3 * size ? fruitless + size : 0;
    paused = fruitless > entries.length / 3 ? PAUSE : 0;
    column.settle();
    return column;
  }

  private Column prepare() {
    if (result == null) {
      result = new Column(worker.workspace());
      distinctRows = new int[worker.capacity()];
      places = new int[worker.capacity()];
      worker.run().control().charge((3L * Long.BYTES) << (Long.SIZE - shift));
      entries = new long[3 << (Long.SIZE - shift)];
    }
    return result;
  }

  private static boolean ascends(long[] ids, int size) {
    for (int row = 1; row < size; row++) {
      if (ids[row] <= ids[row - 1]) {
        return false;
      }
    }
    return true;
  }

  private boolean recall(int entry, Column column, int row) {
    Type type = TYPES[(int) (entries[entry + 1] >>> Integer.SIZE)];
    if (type == Type.NONE) {
      column.setId(row, entries[entry + 2]);
    } else if (column.admits(type)) {
      column.set(row, entries[entry + 2], (int) entries[entry + 1]);
    } else {
      return false;
    }
    return true;
  }

  private void remember(long id, Column computed, int row) {
    if (computed.isOdd(row) && (computed.isNull(row) || computed.id(row) != Dictionary.NONE)) {
      put(id, (long) Type.NONE.ordinal() << Integer.SIZE, computed.id(row));
    } else if (!computed.isOdd(row) && !computed.hasOrigin(row) && computed.type() != Type.TEXT) {
      put(
          id,
          (long) computed.type().ordinal() << Integer.SIZE
              | Integer.toUnsignedLong(computed.details()[row]),
          computed.values()[row]);
    } else {
      entries[entryOf(id)] = 0;
    }
  }

  private void put(long id, long typeAndDetail, long value) {
    int entry = entryOf(id);
    entries[entry] = id ^ Long.MIN_VALUE;
    entries[entry + 1] = typeAndDetail;
    entries[entry + 2] = value;
  }

  private int entryOf(long id) {
    return 3 * (int) ((id * 0x9E3779B97F4A7C15L) >>> shift);
  }
}
