package dev.kindred.cypher.column;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.kernel.Arithmetic;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Strings;
import dev.kindred.functions.kernel.Utf8;
import dev.kindred.functions.regex.SliceChars;
import dev.kindred.store.term.Scalar;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The kernels for strings in which Cypher differs from XPath.
final class Texts {
  private Texts() {}

  /// `toString()` of strings and integers.
  static void toText(Column[] arguments, Column result) {
    Column value = arguments[0];
    if (value.type() == Type.TEXT) {
      result.begin(Type.TEXT, arguments);
      result.shareBytes(value);
      for (int row = 0; row < result.size(); row++) {
        result.setText(row, isString(value, row) ? value.values()[row] : -1, HeadTable.STRING);
      }
    } else if (value.type() == Type.INTEGER) {
      result.begin(Type.TEXT, arguments);
      for (int row = 0; row < result.size(); row++) {
        int start = result.reserve(Decimals.LONGEST);
        long slice =
            start < 0
                ? -1
                : result.keep(
                    Decimals.write(value.values()[row], Scalar.INTEGRAL, result.bytes(), start));
        result.setText(row, slice, HeadTable.STRING);
      }
    }
  }

  /// Of a string, a start that counts from zero, and perhaps a length. Neither may be negative.
  static void substring(Column[] arguments, Column result) {
    Column text = arguments[0];
    Column last = arguments[arguments.length - 1];
    if (text.type() != Type.TEXT
        || arguments[1].type() != Type.INTEGER
        || last.type() != Type.INTEGER) {
      return;
    }
    result.begin(Type.TEXT, arguments);
    result.shareBytes(text);
    for (int row = 0; row < result.size(); row++) {
      long start = arguments[1].values()[row];
      long length = last.values()[row];
      int from = Utf8.skip(text.bytes(), text.start(row), text.end(row), start);
      int to =
          arguments.length > 2
              ? Utf8.skip(text.bytes(), from, text.end(row), length)
              : text.end(row);
      boolean isValid = isString(text, row) && start >= 0 && length >= 0;
      result.setText(row, isValid ? Column.slice(from, to) : -1, HeadTable.STRING);
    }
  }

  private static boolean isString(Column text, int row) {
    return text.details()[row] == HeadTable.STRING;
  }

  /// `+`, which adds numbers, and joins a string to a string or an integer.
  static final class Plus implements Kernel {
    private @Nullable Column digits;

    @Override
    public void apply(Column[] arguments, Column result) {
      if (arguments[0].type() == Type.TEXT || arguments[1].type() == Type.TEXT) {
        Strings.CONCATENATE.apply(new Column[] {text(arguments[0]), text(arguments[1])}, result);
      } else {
        Arithmetic.ADD.apply(arguments, result);
      }
    }

    private Column text(Column value) {
      if (value.type() != Type.INTEGER) {
        return value;
      }
      Column text = digits == null ? new Column(value.workspace()) : digits;
      digits = text;
      text.clear(value.size());
      toText(new Column[] {value}, text);
      return text;
    }
  }

  /// `=~` with a constant pattern.
  static final class Matches implements Kernel {
    private final Matcher matcher;
    private @Nullable SliceChars chars;

    Matches(Pattern pattern) {
      matcher = pattern.matcher("");
    }

    @Override
    public void apply(Column[] arguments, Column result) {
      Column text = arguments[0];
      if (text.type() != Type.TEXT) {
        return;
      }
      SliceChars view = chars == null ? new SliceChars(result.workspace().evaluation()) : chars;
      chars = view;
      result.begin(Type.BOOLEAN, arguments);
      for (int row = 0; row < result.size(); row++) {
        try {
          if (isString(text, row) && !text.isOdd(row)) {
            matcher.reset(view.read(text.bytes(), text.start(row), text.end(row)));
            result.values()[row] = matcher.matches() ? 1 : 0;
          } else {
            result.defer(row);
          }
        } catch (StackOverflowError _) {
          result.defer(row);
        }
      }
    }
  }
}
