package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;

/// A duration: months and seconds, which never have opposite signs.
///
/// @param type one of the three types of duration
public record Span(Datatype type, BigInteger months, BigDecimal seconds) implements Value {
  private static final BigInteger TWELVE = BigInteger.valueOf(12);
  private static final BigDecimal MINUTE = BigDecimal.valueOf(60);
  private static final BigDecimal HOUR = BigDecimal.valueOf(3600);
  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);

  /// An `xsd:dayTimeDuration`.
  public static Span ofSeconds(BigDecimal seconds) {
    return new Span(Datatype.DAY_TIME_DURATION, BigInteger.ZERO, seconds);
  }

  public Span negate() {
    return new Span(type, months.negate(), seconds.negate());
  }

  /// The part of it that another type has.
  public Span as(Datatype other) {
    return new Span(
        other,
        other == Datatype.DAY_TIME_DURATION ? BigInteger.ZERO : months,
        other == Datatype.YEAR_MONTH_DURATION ? BigDecimal.ZERO : seconds);
  }

  /// Its seconds, if it starts on the first day of some month.
  public BigDecimal lengthFrom(int year, int month) {
    if (months.signum() == 0) {
      return seconds;
    }
    Moment start =
        new Moment(Datatype.DATE, BigInteger.valueOf(year), month, 1, 0, 0, BigDecimal.ZERO, 0);
    return start.plusMonths(months).instant().subtract(start.instant()).add(seconds);
  }

  public BigInteger yearsPart() {
    return months.divide(TWELVE);
  }

  public BigInteger monthsPart() {
    return months.remainder(TWELVE);
  }

  public BigInteger daysPart() {
    return seconds.divideToIntegralValue(DAY).toBigInteger();
  }

  public BigInteger hoursPart() {
    return seconds.remainder(DAY).divideToIntegralValue(HOUR).toBigInteger();
  }

  public BigInteger minutesPart() {
    return seconds.remainder(HOUR).divideToIntegralValue(MINUTE).toBigInteger();
  }

  public BigDecimal secondsPart() {
    return seconds.remainder(MINUTE);
  }

  @Override
  public Term.Literal toLiteral() {
    String date = field(yearsPart(), "Y") + field(monthsPart(), "M") + field(daysPart(), "D");
    BigDecimal rest = secondsPart().abs();
    String time =
        field(hoursPart(), "H")
            + field(minutesPart(), "M")
            + (rest.signum() == 0 ? "" : Canonical.digits(rest) + "S");
    String fields = time.isEmpty() ? date : date + "T" + time;
    if (fields.isEmpty()) {
      fields = type == Datatype.YEAR_MONTH_DURATION ? "0M" : "T0S";
    }
    boolean negative = months.signum() < 0 || seconds.signum() < 0;
    return Term.Literal.typed((negative ? "-P" : "P") + fields, type.iri());
  }

  private static String field(BigInteger count, String unit) {
    return count.signum() == 0 ? "" : count.abs() + unit;
  }
}
