package dev.kindred.store.generation;

import dev.kindred.store.column.PackedColumn;
import dev.kindred.store.file.CheckedColumn;
import dev.kindred.store.file.RecordReader;
import dev.kindred.store.graph.Scalars;
import dev.kindred.store.term.Scalar;
import java.util.HashMap;
import java.util.Map;

/// The columns of one kind's values and details.
record StoredScalars(long first, Scalar.Form form, CheckedColumn values, CheckedColumn details)
    implements Scalars {
  /// Reads the fields of all kinds, by their first ids.
  static Map<Long, Scalars> readAll(RecordReader record) {
    Map<Long, Scalars> all = new HashMap<>();
    for (int left = record.count(); left > 0; left--) {
      long first = record.number();
      all.put(
          first,
          new StoredScalars(
              first, Scalar.Form.values()[record.count()], record.column(), record.column()));
    }
    return all;
  }

  @Override
  public long value(long id) {
    return values.get(id - first);
  }

  @Override
  public int detail(long id) {
    return (int) details.get(id - first);
  }

  @Override
  public void read(long[] ids, int from, int to, long[] intoValues, int[] intoDetails) {
    if (!values.isVerified() || !details.isVerified()) {
      for (int row = from; row < to; row++) {
        intoValues[row] = value(ids[row]);
        intoDetails[row] = detail(ids[row]);
      }
      values.verifyAhead((to - from) / Layout.READS_PER_BLOCK);
      details.verifyAhead((to - from) / Layout.READS_PER_BLOCK);
      return;
    }
    PackedColumn storedValues = values.unchecked();
    PackedColumn storedDetails = details.unchecked();
    for (int row = from; row < to; row++) {
      intoValues[row] = storedValues.get(ids[row] - first);
      intoDetails[row] = (int) storedDetails.get(ids[row] - first);
    }
  }
}
