package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import java.util.Arrays;

/// The functions that look for one string in another. The second has no language, or the first's.
public enum Searching implements Kernel {
  STARTS,
  ENDS,
  CONTAINS,
  BEFORE,
  AFTER;

  @Override
  public boolean readsText() {
    return true;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    Column text = arguments[0];
    Column part = arguments[1];
    if (text.type() != Type.TEXT || part.type() != Type.TEXT) {
      return;
    }
    boolean cuts = this == BEFORE || this == AFTER;
    result.begin(cuts ? Type.TEXT : Type.BOOLEAN, arguments);
    result.shareBytes(text);
    HeadTable heads = result.workspace().heads();
    for (int row = 0; row < result.size(); row++) {
      int head = text.details()[row];
      int partHead = part.details()[row];
      if (!heads.isString(head) || (partHead != HeadTable.STRING && partHead != head)) {
        result.defer(row);
        continue;
      }
      int found = find(text, part, row);
      if (!cuts) {
        result.values()[row] = found < 0 ? 0 : 1;
      } else if (found >= 0) {
        int after = found + part.end(row) - part.start(row);
        result.setText(
            row,
            this == BEFORE
                ? Column.slice(text.start(row), found)
                : Column.slice(after, text.end(row)),
            head);
      }
      // Otherwise the row stays as it was cleared, which is the empty string.
    }
  }

  private int find(Column text, Column part, int row) {
    int from = text.start(row);
    int to = text.end(row);
    int length = part.end(row) - part.start(row);
    if (length > to - from) {
      return -1;
    }
    if (this == STARTS || this == ENDS) {
      int start = this == STARTS ? from : to - length;
      return Arrays.equals(
              text.bytes(), start, start + length, part.bytes(), part.start(row), part.end(row))
          ? start
          : -1;
    }
    return Utf8.indexOf(
        text.bytes(),
        from,
        to,
        part.bytes(),
        part.start(row),
        part.end(row),
        text.workspace().evaluation());
  }
}
