package dev.kindred.functions.kernel;

import dev.kindred.algebra.Expression;
import dev.kindred.functions.column.Column;
import dev.kindred.functions.column.Decimals;
import dev.kindred.functions.column.HeadTable;
import dev.kindred.functions.column.Type;
import dev.kindred.store.term.Scalar;
import java.util.Arrays;

/// Compares numbers, truth values, times and strings. Whatever a language may hold to be
/// incomparable is deferred, as are a time with a zone and one without.
public record Comparing(Expression.Comparison comparison) implements Kernel {
  /// What [#order] gives for rows whose order it does not know.
  public static final int UNKNOWN = Integer.MIN_VALUE;

  @Override
  public void apply(Column[] arguments, Column result) {
    Column left = arguments[0];
    Column right = arguments[1];
    boolean numbers = left.type().isNumeric() && right.type().isNumeric();
    if (!numbers && (left.type() != right.type() || left.type() == Type.NONE)) {
      return;
    }
    result.begin(Type.BOOLEAN, arguments);
    Type type = Promotion.common(left.type(), right.type());
    long[] truths = result.values();
    // A bit for each of less, equal and greater.
    int holds =
        (comparison.holds(-1) ? 1 : 0)
            | (comparison.holds(0) ? 2 : 0)
            | (comparison.holds(1) ? 4 : 0);
    if (type == Type.INTEGER || type == Type.BOOLEAN) {
      long[] first = left.values();
      long[] second = right.values();
      for (int row = 0; row < result.size(); row++) {
        truths[row] =
            holds >> ((first[row] >= second[row] ? 1 : 0) + (first[row] > second[row] ? 1 : 0)) & 1;
      }
    } else if (type.isFloating()) {
      compareFloating(left, right, type, holds, result);
    } else if (type == Type.TEXT
        && (comparison == Expression.Comparison.EQUAL
            || comparison == Expression.Comparison.NOT_EQUAL)) {
      testEquality(left, right, result);
    } else {
      for (int row = 0; row < result.size(); row++) {
        int order = order(left, row, right, row);
        if (order == UNKNOWN) {
          result.defer(row);
        } else {
          truths[row] = holds >> (1 + order) & 1;
        }
      }
    }
  }

  private void compareFloating(Column left, Column right, Type type, int holds, Column result) {
    long unordered = comparison == Expression.Comparison.NOT_EQUAL ? 1 : 0;
    for (int row = 0; row < result.size(); row++) {
      double first = Promotion.toFloating(left, row, type, result);
      double second = Promotion.toFloating(right, row, type, result);
      result.values()[row] =
          first < second
              ? holds & 1
              : first > second ? holds >> 2 : first == second ? holds >> 1 & 1 : unordered;
    }
  }

  private void testEquality(Column left, Column right, Column result) {
    HeadTable heads = result.workspace().heads();
    boolean wanted = comparison == Expression.Comparison.EQUAL;
    for (int row = 0; row < result.size(); row++) {
      int head = left.details()[row];
      if (heads.isTyped(head) || heads.isTyped(right.details()[row])) {
        result.defer(row);
        continue;
      }
      boolean equal =
          head == right.details()[row]
              && Arrays.equals(
                  left.bytes(),
                  left.start(row),
                  left.end(row),
                  right.bytes(),
                  right.start(row),
                  right.end(row));
      result.values()[row] = equal == wanted ? 1 : 0;
    }
  }

  /// The order of two rows that are not odd, as -1, 0, 1 or [#UNKNOWN]. Their columns have one
  /// type, or two exact ones.
  public static int order(Column left, int leftRow, Column right, int rightRow) {
    long first = left.values()[leftRow];
    long second = right.values()[rightRow];
    int firstDetail = left.details()[leftRow];
    int secondDetail = right.details()[rightRow];
    if (left.type() != Type.TEXT) {
      return order(left.type(), first, firstDetail, second, secondDetail);
    }
    return firstDetail != HeadTable.STRING || secondDetail != HeadTable.STRING
        ? UNKNOWN
        : Integer.signum(
            Arrays.compareUnsigned(
                left.bytes(),
                left.start(leftRow),
                left.end(leftRow),
                right.bytes(),
                right.start(rightRow),
                right.end(rightRow)));
  }

  /// The same, for two values and details of a type that is not text.
  public static int order(Type type, long first, int firstDetail, long second, int secondDetail) {
    if (type.isExact()) {
      int detail = Math.max(firstDetail, secondDetail);
      long left = Decimals.widen(first, firstDetail, detail);
      long right = Decimals.widen(second, secondDetail, detail);
      return left == Decimals.OVERFLOW || right == Decimals.OVERFLOW
          ? UNKNOWN
          : Long.compare(left, right);
    }
    if (type.isFloating()) {
      double left = Double.longBitsToDouble(first);
      double right = Double.longBitsToDouble(second);
      return left < right ? -1 : left > right ? 1 : left == right ? 0 : UNKNOWN;
    }
    return (firstDetail == Scalar.NO_ZONE) == (secondDetail == Scalar.NO_ZONE)
        ? Long.compare(first, second)
        : UNKNOWN;
  }
}
