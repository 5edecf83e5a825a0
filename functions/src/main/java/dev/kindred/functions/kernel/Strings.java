package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;

/// The length of strings, their parts, and their concatenation.
public enum Strings implements Kernel {
  /// In code points.
  LENGTH,
  /// From an integer position that counts from one, and of an integer length if there is one.
  SUBSTRING,
  CONCATENATE;

  @Override
  public boolean readsText() {
    return true;
  }

  @Override
  public void apply(Column[] arguments, Column result) {
    for (int index = 0; index < arguments.length; index++) {
      if (arguments[index].type() != (this == SUBSTRING && index > 0 ? Type.INTEGER : Type.TEXT)) {
        return;
      }
    }
    result.begin(this == LENGTH ? Type.INTEGER : Type.TEXT, arguments);
    switch (this) {
      case LENGTH -> measure(arguments[0], result);
      case SUBSTRING -> cut(arguments, result);
      case CONCATENATE -> concatenate(arguments, result);
    }
  }

  private static void measure(Column text, Column result) {
    HeadTable heads = result.workspace().heads();
    for (int row = 0; row < result.size(); row++) {
      result.values()[row] = Utf8.length(text.bytes(), text.start(row), text.end(row));
      if (!heads.isString(text.details()[row])) {
        result.defer(row);
      }
    }
  }

  private static void cut(Column[] arguments, Column result) {
    Column text = arguments[0];
    HeadTable heads = result.workspace().heads();
    result.shareBytes(text);
    for (int row = 0; row < result.size(); row++) {
      long position = arguments[1].values()[row];
      long length = arguments.length > 2 ? arguments[2].values()[row] : Integer.MAX_VALUE;
      if (!heads.isString(text.details()[row])
          || position != (int) position
          || length != (int) length) {
        result.defer(row);
        continue;
      }
      int from = Utf8.skip(text.bytes(), text.start(row), text.end(row), position - 1);
      int to =
          arguments.length > 2
              ? Utf8.skip(text.bytes(), from, text.end(row), length + Math.min(position - 1, 0))
              : text.end(row);
      result.setText(row, Column.slice(from, to), text.details()[row]);
    }
  }

  private static void concatenate(Column[] arguments, Column result) {
    for (int row = 0; row < result.size() && arguments.length > 0; row++) {
      long length = 0;
      for (Column part : arguments) {
        length += part.end(row) - part.start(row);
      }
      int head = commonHead(arguments, row, result.workspace().heads());
      int end = head == HeadTable.ABSENT ? -1 : result.reserve(length);
      if (end < 0) {
        result.defer(row);
        continue;
      }
      for (Column part : arguments) {
        int count = part.end(row) - part.start(row);
        System.arraycopy(part.bytes(), part.start(row), result.bytes(), end, count);
        end += count;
      }
      result.setText(row, result.keep(end), head);
    }
  }

  /// Strings keep the language that they all have, and lose it beside a plain one.
  private static int commonHead(Column[] parts, int row, HeadTable heads) {
    int first = parts[0].details()[row];
    boolean alike = true;
    boolean anyPlain = false;
    for (Column part : parts) {
      int head = part.details()[row];
      if (!heads.isString(head)) {
        return HeadTable.ABSENT;
      }
      alike &= head == first;
      anyPlain |= head == HeadTable.STRING;
    }
    return alike ? first : anyPlain ? HeadTable.STRING : HeadTable.ABSENT;
  }
}
