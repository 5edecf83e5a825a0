package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.Scalar;

/// The four operations, with XPath's promotion of numbers. Overflow and division of an exact number
/// by zero are deferred.
public enum Arithmetic implements Kernel {
  ADD,
  SUBTRACT,
  MULTIPLY,
  /// Of two integers it gives a decimal.
  DIVIDE;

  @Override
  public void apply(Column[] arguments, Column result) {
    Column left = arguments[0];
    Column right = arguments[1];
    if (!left.type().isNumeric() || !right.type().isNumeric()) {
      return;
    }
    Type type = Promotion.common(left.type(), right.type());
    result.begin(this == DIVIDE && type.isExact() ? Type.DECIMAL : type, arguments);
    if (type.isFloating()) {
      floating(left, right, result);
    } else if (this == DIVIDE) {
      divide(left, right, result);
    } else if (this == MULTIPLY) {
      multiply(left, right, result);
    } else {
      add(left, right, this == ADD ? 1 : -1, result);
    }
  }

  private void floating(Column left, Column right, Column result) {
    Type type = result.type();
    long[] values = result.values();
    for (int row = 0; row < result.size(); row++) {
      double first = Promotion.toFloating(left, row, type, result);
      double second = Promotion.toFloating(right, row, type, result);
      double value =
          switch (this) {
            case ADD -> first + second;
            case SUBTRACT -> first - second;
            case MULTIPLY -> first * second;
            case DIVIDE -> first / second;
          };
      // A double has so many more digits that rounding twice gives the float's own result.
      values[row] = Double.doubleToRawLongBits(type == Type.FLOAT ? (double) (float) value : value);
    }
  }

  private static void add(Column left, Column right, long sign, Column result) {
    long[] first = left.values();
    long[] second = right.values();
    int[] firstDetails = left.details();
    int[] secondDetails = right.details();
    for (int row = 0; row < result.size(); row++) {
      int detail = Math.max(firstDetails[row], secondDetails[row]);
      long sum =
          Decimals.add(
              Decimals.widen(first[row], firstDetails[row], detail),
              sign * Decimals.widen(second[row], secondDetails[row], detail));
      store(result, row, sum, detail);
    }
  }

  private static void multiply(Column left, Column right, Column result) {
    long[] first = left.values();
    long[] second = right.values();
    int[] firstDetails = left.details();
    int[] secondDetails = right.details();
    for (int row = 0; row < result.size(); row++) {
      int least = Math.min(firstDetails[row], secondDetails[row]);
      int detail = Math.max(firstDetails[row], secondDetails[row]) + Math.max(least, 0);
      store(result, row, Decimals.multiply(first[row], second[row]), detail);
    }
  }

  /// A quotient ends only if the divisor, once its twos and fives are taken out, goes into the
  /// dividend. Each of those is then one more digit after the point.
  private static void divide(Column left, Column right, Column result) {
    for (int row = 0; row < result.size(); row++) {
      long dividend = left.values()[row];
      long divisor = right.values()[row];
      int scale = Math.max(left.details()[row], 0) - Math.max(right.details()[row], 0);
      while (divisor != 0 && dividend != Decimals.OVERFLOW && dividend % divisor != 0) {
        int factor = divisor % 10 == 0 ? 10 : divisor % 2 == 0 ? 2 : divisor % 5 == 0 ? 5 : 0;
        divisor = factor == 0 ? 0 : divisor / factor;
        dividend = factor == 0 ? 0 : Decimals.multiply(dividend, 10 / factor);
        scale++;
      }
      if (divisor == 0 || dividend == Decimals.OVERFLOW) {
        result.defer(row);
      } else {
        store(
            result,
            row,
            Decimals.multiply(dividend / divisor, Decimals.unit(-scale)),
            Math.max(scale, 0));
      }
    }
  }

  static void store(Column result, int row, long digits, int detail) {
    if (digits == Decimals.OVERFLOW || detail > Scalar.MOST_DIGITS) {
      result.defer(row);
    } else {
      result.values()[row] = digits;
      result.details()[row] = detail;
    }
  }
}
