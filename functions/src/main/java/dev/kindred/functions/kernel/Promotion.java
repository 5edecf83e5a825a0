package dev.kindred.functions.kernel;

import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.Type;

/// Reads numbers of two types as numbers of one.
public final class Promotion {
  /// The bits of a double that a float lacks, and those of one that lies midway between two floats.
  private static final long BEYOND_FLOAT = (1L << 29) - 1;

  private static final long MIDWAY = 1L << 28;

  private Promotion() {}

  /// The type to which two numeric types are promoted.
  public static Type common(Type left, Type right) {
    return left.compareTo(right) >= 0 ? left : right;
  }

  /// A row's number as a float or a double. Where that could be rounded wrongly, or where languages
  /// differ on whether to round, the row of `result` is deferred.
  public static double toFloating(Column column, int row, Type type, Column result) {
    long value = column.values()[row];
    if (column.type().isFloating()) {
      return Double.longBitsToDouble(value);
    }
    double number = Decimals.toDouble(value, column.details()[row]);
    if (value <= -Decimals.EXACT_DOUBLES
        || value >= Decimals.EXACT_DOUBLES
        || (type == Type.FLOAT && (Double.doubleToRawLongBits(number) & BEYOND_FLOAT) == MIDWAY)) {
      result.defer(row);
    }
    return type == Type.FLOAT ? (double) (float) number : number;
  }
}
