package dev.kindred.functions.xpath;

import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/// The operators `+`, `-`, `*` and `/` on dates, times and durations. Where XPath has them only for
/// the two special types of duration, they also take a plain `xsd:duration`.
final class TimeArithmetic {
  private TimeArithmetic() {}

  static @Nullable Value compute(Builtin operator, Value left, Value right) {
    return switch (operator) {
      case ADD ->
          right instanceof Span span
              ? add(left, span)
              : left instanceof Span span ? add(right, span) : null;
      case SUBTRACT -> right instanceof Span span ? add(left, span.negate()) : between(left, right);
      case MULTIPLY ->
          left instanceof Span span
              ? multiply(span, right)
              : right instanceof Span span ? multiply(span, left) : null;
      case DIVIDE -> left instanceof Span span ? divide(span, right) : null;
      default -> null;
    };
  }

  private static @Nullable Value add(Value value, Span span) {
    if (value instanceof Span other) {
      BigInteger months = other.months().add(span.months());
      BigDecimal seconds = other.seconds().add(span.seconds());
      Datatype type = other.type() == span.type() ? span.type() : Datatype.DURATION;
      return months.signum() * seconds.signum() < 0 ? null : new Span(type, months, seconds);
    }
    return value instanceof Moment moment
            && isWhole(moment)
            && !(moment.type() == Datatype.TIME && span.type() == Datatype.YEAR_MONTH_DURATION)
        ? moment.plusMonths(span.months()).plusSeconds(span.seconds())
        : null;
  }

  private static @Nullable Value between(Value left, Value right) {
    return left instanceof Moment end
            && right instanceof Moment start
            && end.type() == start.type()
            && isWhole(end)
        ? Span.ofSeconds(end.instant().subtract(start.instant()))
        : null;
  }

  /// Whether it is a dateTime, a date or a time, and not just a part of a date.
  static boolean isWhole(Moment moment) {
    return moment.type().hasTime() || moment.type() == Datatype.DATE;
  }

  private static @Nullable Value multiply(Span span, Value value) {
    BigDecimal factor = value instanceof Numeric number ? number.toDecimal() : null;
    return factor == null
        ? null
        : rounded(span, months(span).multiply(factor), span.seconds().multiply(factor));
  }

  private static @Nullable Value divide(Span span, Value value) {
    if (value instanceof Span other) {
      BigDecimal ratio = null;
      if (span.months().signum() == 0 && other.months().signum() == 0) {
        ratio = Arithmetic.divide(span.seconds(), other.seconds());
      } else if (span.seconds().signum() == 0 && other.seconds().signum() == 0) {
        ratio = Arithmetic.divide(months(span), months(other));
      }
      return ratio == null ? null : new Numeric.OfDecimal(ratio);
    }
    if (!(value instanceof Numeric number)) {
      return null;
    }
    BigDecimal divisor = number.toDecimal();
    if (divisor == null) {
      return Double.isNaN(number.toDouble()) ? null : multiply(span, Numeric.integer(0));
    }
    BigDecimal months = Arithmetic.divide(months(span), divisor);
    BigDecimal seconds = Arithmetic.divide(span.seconds(), divisor);
    return months == null || seconds == null ? null : rounded(span, months, seconds);
  }

  private static BigDecimal months(Span span) {
    return new BigDecimal(span.months());
  }

  private static Span rounded(Span like, BigDecimal months, BigDecimal seconds) {
    return new Span(
        like.type(), months.setScale(0, NumberFunctions.halfUp(months)).toBigInteger(), seconds);
  }
}
