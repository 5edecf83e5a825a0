package dev.kindred.functions.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/// Reads numbers. Java's own parsers accept more than XML Schema does, so forms are checked first.
final class NumberSyntax {
  private static final int DIGITS_IN_LONG = 18;
  private static final int DIGITS_AT_ONCE = 1000;

  private NumberSyntax() {}

  static @Nullable Numeric parse(String form, Datatype type) {
    int start = afterSign(form, 0);
    int point = afterDigits(form, start);
    boolean negative = form.startsWith("-");
    if (type.isInteger()) {
      if (point == start || point < form.length()) {
        return null;
      }
      BigInteger size = integer(form, start, point);
      BigInteger value = negative ? size.negate() : size;
      return type.contains(value) ? new Numeric.OfInteger(value) : null;
    }
    int end = afterDecimal(form, start);
    if (type == Datatype.DECIMAL) {
      if (end == start || end < form.length()) {
        return null;
      }
      BigDecimal size = decimal(form, start, end);
      return new Numeric.OfDecimal(negative ? size.negate() : size);
    }
    String java = form;
    if (form.length() == start + 3 && form.endsWith("INF")) {
      java = negative ? "-Infinity" : "Infinity";
    } else if (!form.equals("NaN") && (end == start || !isExponentOrNothing(form, end))) {
      return null;
    }
    return type == Datatype.FLOAT
        ? new Numeric.OfFloat(Float.parseFloat(java))
        : new Numeric.OfDouble(Double.parseDouble(java));
  }

  private static boolean isExponentOrNothing(String form, int start) {
    if (start == form.length()) {
      return true;
    }
    int digits = afterSign(form, start + 1);
    return (form.charAt(start) == 'e' || form.charAt(start) == 'E')
        && digits < form.length()
        && afterDigits(form, digits) == form.length();
  }

  private static int afterSign(String form, int start) {
    return form.startsWith("-", start) || form.startsWith("+", start) ? start + 1 : start;
  }

  static int afterDigits(String form, int start) {
    int end = start;
    while (end < form.length() && form.charAt(end) >= '0' && form.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  /// Where `1`, `1.`, `.5` or `1.5` ends, or `start` if none stands there.
  static int afterDecimal(String form, int start) {
    int point = afterDigits(form, start);
    if (!form.startsWith(".", point)) {
      return point;
    }
    int end = afterDigits(form, point + 1);
    return end == start + 1 ? start : end;
  }

  /// The value of some digits. Java takes quadratic time over many, so those are read by halves.
  static BigInteger integer(String form, int start, int end) {
    int count = end - start;
    if (count <= DIGITS_IN_LONG) {
      return BigInteger.valueOf(Long.parseLong(form, start, end, 10));
    }
    if (count <= DIGITS_AT_ONCE) {
      return new BigInteger(form.substring(start, end));
    }
    int middle = start + count / 2;
    return integer(form, start, middle)
        .multiply(BigInteger.TEN.pow(end - middle))
        .add(integer(form, middle, end));
  }

  /// The value of what [#afterDecimal] has passed.
  static BigDecimal decimal(String form, int start, int end) {
    if (end - start <= DIGITS_AT_ONCE) {
      return new BigDecimal(form.substring(start, end));
    }
    String digits = form.substring(start, end).replace(".", "");
    return new BigDecimal(
        integer(digits, 0, digits.length()), Math.max(0, end - afterDigits(form, start) - 1));
  }
}
