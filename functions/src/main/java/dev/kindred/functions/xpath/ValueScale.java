package dev.kindred.functions.xpath;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.algebra.Scale;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Truth;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;

/// Where values lie for `<`: numbers at their value, times and durations at their seconds, and
/// strings at their first bytes.
enum ValueScale implements Scale {
  INSTANCE;

  /// Several times what one rounding to a float, or to a double, can do.
  private static final double FLOAT_ERROR = 0x1p-21;

  private static final double DOUBLE_ERROR = 0x1p-49;

  /// Beyond this, a sum or a promotion may overflow a float.
  private static final double LARGEST = 1e30;

  private static final double DAY_SECONDS = 86_400;

  /// Months are shorter or longer by where they start, and adding them may drop a month's last
  /// days.
  private static final double MONTHS_ERROR = 16 * DAY_SECONDS;

  /// As many bytes as a double holds exactly.
  private static final int TEXT_BYTES = 6;

  @Override
  public Position positionOf(Term term) {
    return switch (Value.of(term)) {
      case Numeric.OfFloat(float value) when !Float.isNaN(value) -> at(value, FLOAT_ERROR, 0);
      case Numeric number -> positionOfNumber(number.toDouble());
      case Moment moment -> at(moment.instant().doubleValue(), DOUBLE_ERROR, sumError(moment));
      case Span span ->
          at(
              Comparisons.sortingLength(span).doubleValue(),
              DOUBLE_ERROR,
              span.months().signum() == 0 ? 0 : MONTHS_ERROR);
      case Text text -> at(start(text.text()), 0, 0);
      case Truth truth -> at(truth == Truth.TRUE ? 1 : 0, 0, 0);
      case null -> term instanceof Term.TripleTerm ? Position.UNKNOWN : Position.NOWHERE;
    };
  }

  @Override
  public Position positionOfNumber(double value) {
    return Double.isNaN(value) ? Position.NOWHERE : at(value, DOUBLE_ERROR, 0);
  }

  private static Position at(double value, double relativeError, double sumError) {
    return Math.abs(value) < LARGEST
        ? new Position(value, relativeError, sumError)
        : Position.UNKNOWN;
  }

  /// Adding to a date drops the hours, and adding to a time goes round the clock.
  private static double sumError(Moment moment) {
    return switch (moment.type()) {
      case DATE -> DAY_SECONDS;
      case TIME -> Double.POSITIVE_INFINITY;
      default -> 0;
    };
  }

  private static double start(String text) {
    // One unit more than the bytes need, so that no pair of surrogates among them is cut.
    byte[] bytes = text.substring(0, Math.min(text.length(), TEXT_BYTES + 1)).getBytes(UTF_8);
    long start = 0;
    for (int index = 0; index < TEXT_BYTES; index++) {
      start = start << Byte.SIZE | (index < bytes.length ? Byte.toUnsignedInt(bytes[index]) : 0);
    }
    return (double) start;
  }
}
