package dev.kindred.cypher.update;

import dev.kindred.engine.QueryControl;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.util.ArrayDeque;

/// Rows that wait, within the statement's memory limit.
class HeldRows implements Step.Sink {
  /// Weighing a row takes as long as some steps do, so one in so many stands for the others.
  private static final int ROWS_PER_WEIGHING = 16;

  private final QueryControl control;
  private final ArrayDeque<Value[]> rows = new ArrayDeque<>(1);
  private long bytes;

  HeldRows(QueryControl control) {
    this.control = control;
  }

  @Override
  public boolean accept(Value[] row) {
    if (rows.size() % ROWS_PER_WEIGHING == ROWS_PER_WEIGHING - 1) {
      bytes += ROWS_PER_WEIGHING * bytesBeyond(rows.getLast(), row);
      control.checkRoom(bytes);
    }
    rows.add(row);
    return true;
  }

  int size() {
    return rows.size();
  }

  /// Gives its rows away while they are wanted, and keeps none. It says whether more are wanted.
  boolean drainTo(Step.Sink sink) {
    boolean wanted = true;
    while (wanted && !rows.isEmpty()) {
      wanted = sink.accept(rows.remove());
    }
    rows.clear();
    bytes = 0;
    return wanted;
  }

  /// About the bytes of a row, without what it shares with another.
  @SuppressWarnings("ReferenceEquality") // Equal values take their room twice.
  static long bytesBeyond(Value[] other, Value[] row) {
    long bytes = Values.VALUE_BYTES + (long) Integer.BYTES * row.length;
    for (int place = 0; place < row.length; place++) {
      if (row[place] != other[place]) {
        bytes += CsvRow.bytes(row[place]);
      }
    }
    return bytes;
  }
}
