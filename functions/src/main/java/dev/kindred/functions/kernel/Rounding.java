package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;

/// The functions of one number that keep its type.
public enum Rounding implements Kernel {
  PLUS,
  NEGATE,
  ABS,
  FLOOR,
  CEIL,
  /// To the nearest whole number, and from the middle upward.
  ROUND;

  @Override
  public void apply(Column[] arguments, Column result) {
    Column number = arguments[0];
    if (!number.type().isNumeric()) {
      return;
    }
    result.begin(number.type(), arguments);
    long[] values = number.values();
    int[] details = number.details();
    if (number.type().isFloating()) {
      for (int row = 0; row < result.size(); row++) {
        result.values()[row] = Double.doubleToRawLongBits(of(Double.longBitsToDouble(values[row])));
      }
      return;
    }
    boolean whole = compareTo(FLOOR) >= 0;
    for (int row = 0; row < result.size(); row++) {
      Arithmetic.store(
          result,
          row,
          of(values[row], details[row]),
          whole ? Math.min(details[row], 0) : details[row]);
    }
  }

  private long of(long digits, int detail) {
    return switch (this) {
      case PLUS -> digits;
      case NEGATE -> -digits;
      case ABS -> Math.abs(digits);
      case FLOOR -> Math.floorDiv(digits, Decimals.unit(detail));
      case CEIL -> Math.ceilDiv(digits, Decimals.unit(detail));
      case ROUND -> {
        long unit = Decimals.unit(detail);
        yield Math.floorDiv(digits, unit) + (2 * Math.floorMod(digits, unit) >= unit ? 1 : 0);
      }
    };
  }

  private double of(double number) {
    return switch (this) {
      case PLUS -> number;
      case NEGATE -> -number;
      case ABS -> Math.abs(number);
      case FLOOR -> Math.floor(number);
      case CEIL -> Math.ceil(number);
      case ROUND -> {
        // Adding a half first would round the double below one half up.
        double floor = Math.floor(number);
        yield Math.copySign(number - floor >= 0.5 ? floor + 1 : floor, number);
      }
    };
  }
}
