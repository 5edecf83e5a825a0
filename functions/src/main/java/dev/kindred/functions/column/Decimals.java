package dev.kindred.functions.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.term.Scalar;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.util.stream.LongStream;

/// Exact numbers as a column holds them: digits, and how many of those follow the point.
public final class Decimals {
  /// Stands for a result that does not fit. A kernel that gives this very number defers it too.
  public static final long OVERFLOW = Long.MIN_VALUE;

  /// The most bytes that [#write] needs.
  public static final int LONGEST = 24;

  /// Up to this, every integer is a double.
  public static final long EXACT_DOUBLES = 1L << 53;

  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(Scalar.MOST_DIGITS + 1).toArray();

  private Decimals() {}

  /// Ten to the power of a detail, in which an integer's counts as zero.
  public static long unit(int detail) {
    return POWERS[Math.max(detail, 0)];
  }

  public static long add(long left, long right) {
    long sum = left + right;
    return ((left ^ sum) & (right ^ sum)) < 0 || left == OVERFLOW || right == OVERFLOW
        ? OVERFLOW
        : sum;
  }

  public static long multiply(long left, long right) {
    long product = left * right;
    return Math.multiplyHigh(left, right) != product >> 63 || left == OVERFLOW || right == OVERFLOW
        ? OVERFLOW
        : product;
  }

  /// The digits of a number when it has the detail `wider`, which is at least its own.
  public static long widen(long digits, int detail, int wider) {
    return detail == wider ? digits : multiply(digits, unit(wider - Math.max(detail, 0)));
  }

  /// The nearest double, or NaN where that takes more than one division.
  public static double toDouble(long digits, int detail) {
    if (detail <= 0) {
      return (double) digits;
    }
    return digits > -EXACT_DOUBLES && digits < EXACT_DOUBLES
        ? digits / (double) POWERS[detail]
        : Double.NaN;
  }

  /// Writes the canonical form at an offset, and returns where it ends. A decimal has a point.
  public static int write(long digits, int detail, byte[] into, int offset) {
    // The negative numbers are one more.
    long rest = digits > 0 ? -digits : digits;
    int scale = Math.max(detail, 0);
    for (; scale > 0 && rest % 10 == 0; scale--) {
      rest /= 10;
    }
    int count = 1;
    for (long shorter = rest / 10; shorter != 0; shorter /= 10) {
      count++;
    }
    int start = digits < 0 ? offset + 1 : offset;
    into[offset] = '-';
    int point = start + Math.max(count - scale, 1);
    int end = scale == 0 ? point : point + 1 + scale;
    for (int position = end - 1; position >= start; position--) {
      if (position == point) {
        into[position] = '.';
      } else {
        into[position] = (byte) ('0' - rest % 10);
        rest /= 10;
      }
    }
    if (scale == 0 && detail != Scalar.INTEGRAL) {
      into[end++] = '.';
      into[end++] = '0';
    }
    return end;
  }

  public static Term toTerm(long digits, int detail) {
    byte[] text = new byte[LONGEST];
    return Term.Literal.typed(
        new String(text, 0, write(digits, detail, text, 0), UTF_8),
        detail == Scalar.INTEGRAL ? Vocabulary.XSD_INTEGER : Vocabulary.XSD_DECIMAL);
  }
}
