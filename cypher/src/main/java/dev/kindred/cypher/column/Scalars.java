package dev.kindred.cypher.column;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.functions.kernel.Arithmetic;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Promotion;
import dev.kindred.store.term.Scalar;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;

/// The kernels for numbers and truth values in which Cypher differs from XPath.
final class Scalars {
  /// The division of integers drops the remainder.
  static final Kernel DIVIDE = onIntegers((left, right) -> left / right, Arithmetic.DIVIDE);

  static final Kernel MODULO =
      onIntegers((left, right) -> left % right, onFloats((left, right) -> left % right));
  static final Kernel POWER = onFloats(Math::pow);

  /// From 2^52 on every float is whole. Unlike XPath's, it never gives a zero with a sign.
  static final Kernel ROUND =
      onFloat(number -> Math.abs(number) < 0x1p52 ? (double) Math.round(number) : number);

  private Scalars() {}

  private static Kernel onIntegers(LongBinaryOperator division, Kernel otherwise) {
    return (arguments, result) -> {
      if (arguments[0].type() != Type.INTEGER || arguments[1].type() != Type.INTEGER) {
        otherwise.apply(arguments, result);
        return;
      }
      result.begin(Type.INTEGER, arguments);
      long[] dividends = arguments[0].values();
      long[] divisors = arguments[1].values();
      for (int row = 0; row < result.size(); row++) {
        if (divisors[row] == 0 || dividends[row] == Long.MIN_VALUE) {
          result.defer(row);
        } else {
          result.values()[row] = division.applyAsLong(dividends[row], divisors[row]);
        }
      }
    };
  }

  /// A function of the first and last arguments as floats.
  private static Kernel onFloats(DoubleBinaryOperator function) {
    return (arguments, result) -> {
      Column left = arguments[0];
      Column right = arguments[arguments.length - 1];
      if (left.type().isNumeric() && right.type().isNumeric()) {
        result.begin(Type.DOUBLE, arguments);
        for (int row = 0; row < result.size(); row++) {
          result.values()[row] =
              Double.doubleToRawLongBits(
                  function.applyAsDouble(
                      Promotion.toFloating(left, row, Type.DOUBLE, result),
                      Promotion.toFloating(right, row, Type.DOUBLE, result)));
        }
      }
    };
  }

  /// A function that gives a float, also for an integer.
  static Kernel onFloat(DoubleUnaryOperator function) {
    return onFloats((number, _) -> function.applyAsDouble(number));
  }

  static void not(Column[] arguments, Column result) {
    xor(arguments, result);
    for (int row = 0; result.type() == Type.BOOLEAN && row < result.size(); row++) {
      result.values()[row] ^= 1;
    }
  }

  static void xor(Column[] arguments, Column result) {
    for (Column argument : arguments) {
      if (argument.type() != Type.BOOLEAN) {
        return;
      }
    }
    result.begin(Type.BOOLEAN, arguments);
    for (Column argument : arguments) {
      for (int row = 0; row < result.size(); row++) {
        result.values()[row] ^= argument.values()[row];
      }
    }
  }

  static void toInteger(Column[] arguments, Column result) {
    Column value = arguments[0];
    if (value.type() == Type.TEXT) {
      parse(Scalar.Form.INTEGER, value, result);
    } else if (value.type() == Type.DOUBLE) {
      result.begin(Type.INTEGER, arguments);
      for (int row = 0; row < result.size(); row++) {
        result.values()[row] = (long) real(value, row);
        if (!(Math.abs(real(value, row)) < 0x1p63)) {
          result.defer(row);
        }
      }
    } else if (value.type() == Type.INTEGER || value.type() == Type.BOOLEAN) {
      result.begin(Type.INTEGER, arguments);
      System.arraycopy(value.values(), 0, result.values(), 0, result.size());
    }
  }

  static Kernel toFloat() {
    Kernel ofNumber = onFloat(number -> number);
    return (arguments, result) -> {
      if (arguments[0].type() == Type.TEXT) {
        parse(Scalar.Form.DOUBLE, arguments[0], result);
      } else {
        ofNumber.apply(arguments, result);
      }
    };
  }

  /// XML Schema writes finite numbers as Cypher does, but not the others.
  private static void parse(Scalar.Form form, Column text, Column result) {
    Scalar scalar = new Scalar();
    result.begin(Type.of(form), text);
    for (int row = 0; row < result.size(); row++) {
      if (text.details()[row] == HeadTable.STRING
          && scalar.read(form, text.bytes(), text.start(row), text.end(row))
          && (form == Scalar.Form.INTEGER
              || Double.isFinite(Double.longBitsToDouble(scalar.value())))) {
        result.values()[row] = scalar.value();
      } else {
        result.defer(row);
      }
    }
  }

  /// The value by which a row is grouped, in which a whole float is an integer.
  static void groupKey(Column[] arguments, Column result) {
    Column value = arguments[0];
    for (int row = 0; row < result.size(); row++) {
      double real = real(value, row);
      if (value.isOdd(row) || value.type() != Type.DOUBLE || real != Math.rint(real)) {
        copy(value, row, result);
      } else if (Math.abs(real) < Decimals.EXACT_DOUBLES && result.admits(Type.INTEGER)) {
        result.set(row, (long) real, Scalar.INTEGRAL);
      }
    }
  }

  /// Sets an odd row of `result` to the value of that row of `from`, if it has one that fits.
  static void copy(Column from, int row, Column result) {
    // The engine can make no term of a computed date and time.
    if (from.isOdd(row) || from.type() == Type.DATE_TIME || !result.admits(from.type())) {
      return;
    }
    boolean isText = from.type() == Type.TEXT;
    long value =
        isText ? result.append(from.bytes(), from.start(row), from.end(row)) : from.values()[row];
    if (!isText || value >= 0) {
      result.set(row, value, from.details()[row]);
    }
  }

  static double real(Column column, int row) {
    return Double.longBitsToDouble(column.values()[row]);
  }
}
