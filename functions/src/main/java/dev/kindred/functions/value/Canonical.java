package dev.kindred.functions.value;

import java.math.BigDecimal;

/// Writes numbers in their canonical forms.
public final class Canonical {
  private static final BigDecimal MILLIONTH = BigDecimal.valueOf(1, 6);
  private static final BigDecimal MILLION = BigDecimal.valueOf(1_000_000);

  private Canonical() {}

  /// `1.5E0`, `-0.0E0`, `INF` or `NaN`, with the fewest digits that identify the number.
  public static String ofDouble(double value) {
    return scientific(Double.toString(value));
  }

  /// As [#ofDouble], with the fewest digits that identify the float.
  public static String ofFloat(float value) {
    return scientific(Float.toString(value));
  }

  /// `2.0` or `0.5`: a point always, and no more zeros than that needs.
  public static String ofDecimal(BigDecimal value) {
    String digits = digits(value);
    return digits.indexOf('.') < 0 ? digits + ".0" : digits;
  }

  /// `2` or `0.5`: a point only before a fraction.
  public static String digits(BigDecimal value) {
    String plain = value.toPlainString();
    if (value.scale() <= 0) {
      return plain;
    }
    int end = plain.length();
    while (plain.charAt(end - 1) == '0') {
      end--;
    }
    return plain.substring(0, plain.charAt(end - 1) == '.' ? end - 1 : end);
  }

  /// A float or a double as a string. From a millionth to below a million it has no exponent.
  static String textOfFloating(Numeric number) {
    BigDecimal value = number.toDecimal();
    if (value != null && value.signum() == 0) {
      return 1 / number.toDouble() < 0 ? "-0" : "0";
    }
    return value != null
            && value.abs().compareTo(MILLIONTH) >= 0
            && value.abs().compareTo(MILLION) < 0
        ? digits(value)
        : number.toLiteral().lexicalForm();
  }

  /// Rewrites what Java prints, which has an exponent only for large and small numbers.
  private static String scientific(String java) {
    int point = java.indexOf('.');
    if (point < 0) {
      return java.replace("Infinity", "INF");
    }
    if (java.indexOf('E') >= 0) {
      return java;
    }
    int sign = java.charAt(0) == '-' ? 1 : 0;
    int first = sign;
    while (first < java.length() && (first == point || java.charAt(first) == '0')) {
      first++;
    }
    if (first == java.length()) {
      return java + "E0";
    }
    int last = java.length() - 1;
    while (last == point || java.charAt(last) == '0') {
      last--;
    }
    StringBuilder form = new StringBuilder(java.length() + 4);
    form.append(java, 0, sign).append(java.charAt(first)).append(first == last ? ".0" : ".");
    for (int index = first + 1; index <= last; index++) {
      if (index != point) {
        form.append(java.charAt(index));
      }
    }
    return form.append('E').append(first < point ? point - first - 1 : point - first).toString();
  }
}
