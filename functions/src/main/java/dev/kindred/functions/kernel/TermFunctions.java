package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.Scalar;
import java.util.Arrays;

/// XPath's and SPARQL's smaller kernels: text, truth, language ranges and casts.
final class TermFunctions {
  private TermFunctions() {}

  /// STR, of arguments that are read as text.
  static void text(Column[] arguments, Column result) {
    Column term = arguments[0];
    if (term.type() == Type.TEXT) {
      result.begin(Type.TEXT, arguments);
      result.shareBytes(term);
      for (int row = 0; row < result.size(); row++) {
        result.setText(
            row,
            term.details()[row] == HeadTable.BLANK_NODE ? -1 : term.values()[row],
            HeadTable.STRING);
      }
    }
  }

  static void effectiveBoolean(Column[] arguments, Column result) {
    Column value = arguments[0];
    Type type = value.type();
    if (type == Type.NONE || type.isTemporal()) {
      return;
    }
    result.begin(Type.BOOLEAN, arguments);
    for (int row = 0; row < result.size(); row++) {
      long bits = value.values()[row];
      boolean holds =
          type == Type.TEXT
              ? value.end(row) > value.start(row)
              : type.isFloating() ? Math.abs(Double.longBitsToDouble(bits)) > 0 : bits != 0;
      result.values()[row] = holds ? 1 : 0;
      if (type == Type.TEXT && !value.workspace().heads().isString(value.details()[row])) {
        result.defer(row);
      }
    }
  }

  static void isNumeric(Column[] arguments, Column result) {
    if (arguments[0].type() != Type.NONE) {
      result.begin(Type.BOOLEAN, arguments);
      Arrays.fill(result.values(), 0, result.size(), arguments[0].type().isNumeric() ? 1 : 0);
    }
  }

  static void languageMatches(Column[] arguments, Column result) {
    Column tag = arguments[0];
    Column range = arguments[1];
    if (tag.type() != Type.TEXT || range.type() != Type.TEXT) {
      return;
    }
    result.begin(Type.BOOLEAN, arguments);
    for (int row = 0; row < result.size(); row++) {
      boolean plain =
          tag.details()[row] == HeadTable.STRING && range.details()[row] == HeadTable.STRING;
      result.setText(row, plain ? matchLanguage(tag, range, row) : -1, 0);
    }
  }

  /// One, zero, or -1 for a range that is not letters, digits and hyphens.
  private static int matchLanguage(Column tag, Column range, int row) {
    int length = range.end(row) - range.start(row);
    int tagLength = tag.end(row) - tag.start(row);
    if (length == 1 && range.bytes()[range.start(row)] == '*') {
      return tagLength > 0 ? 1 : 0;
    }
    boolean matches =
        tagLength == length || (tagLength > length && tag.bytes()[tag.start(row) + length] == '-');
    for (int index = 0; index < length; index++) {
      int wanted = range.bytes()[range.start(row) + index];
      int found = index < tagLength ? tag.bytes()[tag.start(row) + index] : 0;
      if (found < 0 || wanted < '-') {
        return -1;
      }
      matches &= Character.toLowerCase(found) == Character.toLowerCase(wanted);
    }
    return length == 0 ? -1 : matches ? 1 : 0;
  }

  /// Casts a number, or a string without white space, to a numeric type.
  static Kernel cast(Scalar.Form form) {
    Scalar scalar = new Scalar();
    Type type = Type.of(form);
    return (arguments, result) -> {
      Column from = arguments[0];
      if (from.type() != Type.TEXT && !from.type().isNumeric()) {
        return;
      }
      result.begin(type, arguments);
      for (int row = 0; row < result.size(); row++) {
        if (from.type() != Type.TEXT) {
          castNumber(from, row, result);
        } else if (from.details()[row] == HeadTable.STRING
            && scalar.read(form, from.bytes(), from.start(row), from.end(row))) {
          result.values()[row] = scalar.value();
          result.details()[row] = scalar.detail();
        } else {
          result.defer(row);
        }
      }
    };
  }

  private static void castNumber(Column from, int row, Column result) {
    long value = from.values()[row];
    int detail = from.details()[row];
    if (result.type().isFloating()) {
      double number = Promotion.toFloating(from, row, result.type(), result);
      result.values()[row] =
          Double.doubleToRawLongBits(
              result.type() == Type.FLOAT ? (double) (float) number : number);
    } else if (from.type().isExact()) {
      boolean whole = result.type() == Type.INTEGER;
      Arithmetic.store(
          result,
          row,
          whole ? value / Decimals.unit(detail) : value,
          whole ? Scalar.INTEGRAL : Math.max(detail, 0));
    } else if (result.type() == Type.INTEGER && Math.abs(Double.longBitsToDouble(value)) < 0x1p53) {
      result.values()[row] = (long) Double.longBitsToDouble(value);
    } else {
      result.defer(row);
    }
  }

  /// Casts a string or an IRI to a string.
  static void castToString(Column[] arguments, Column result) {
    text(arguments, result);
    for (int row = 0; result.type() == Type.TEXT && row < result.size(); row++) {
      if (arguments[0].details()[row] > HeadTable.IRI) {
        result.defer(row);
      }
    }
  }
}
