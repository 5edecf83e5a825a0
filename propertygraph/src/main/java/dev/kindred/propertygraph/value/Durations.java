package dev.kindred.propertygraph.value;

import dev.kindred.propertygraph.value.Value.Duration;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;

/// Exact arithmetic on durations. A fraction of a month or of a day passes down to the next unit,
/// by the mean length of a Gregorian month.
public final class Durations {
  private static final BigDecimal DAYS_IN_MONTH = new BigDecimal("30.436875");
  private static final BigDecimal SECONDS_IN_DAY = BigDecimal.valueOf(86_400);

  /// By mean length, and then unit by unit.
  static final Comparator<Duration> ORDER =
      Comparator.comparing(Durations::meanSeconds)
          .thenComparingLong(Duration::months)
          .thenComparingLong(Duration::days);

  private Durations() {}

  /// The duration of some amounts, each divided by `divisor`. Less than a nanosecond is dropped.
  public static Duration of(
      BigDecimal months, BigDecimal days, BigDecimal seconds, BigDecimal divisor) {
    BigDecimal[] wholeMonths = months.divideAndRemainder(divisor);
    BigDecimal[] wholeDays =
        days.add(wholeMonths[1].multiply(DAYS_IN_MONTH)).divideAndRemainder(divisor);
    BigDecimal time =
        seconds.add(wholeDays[1].multiply(SECONDS_IN_DAY)).divide(divisor, 9, RoundingMode.DOWN);
    BigDecimal wholeSeconds = time.setScale(0, RoundingMode.FLOOR);
    try {
      return new Duration(
          wholeMonths[0].longValueExact(),
          wholeDays[0].longValueExact(),
          wholeSeconds.longValueExact(),
          time.subtract(wholeSeconds).movePointRight(9).intValue());
    } catch (ArithmeticException _) {
      throw StatementException.argument("A duration cannot be that long");
    }
  }

  public static Duration plus(Duration first, Duration second) {
    return of(
        BigDecimal.valueOf(first.months()).add(BigDecimal.valueOf(second.months())),
        BigDecimal.valueOf(first.days()).add(BigDecimal.valueOf(second.days())),
        seconds(first).add(seconds(second)),
        BigDecimal.ONE);
  }

  public static Duration scaled(Duration duration, BigDecimal factor, BigDecimal divisor) {
    return of(
        BigDecimal.valueOf(duration.months()).multiply(factor),
        BigDecimal.valueOf(duration.days()).multiply(factor),
        seconds(duration).multiply(factor),
        divisor);
  }

  public static Duration negated(Duration duration) {
    return scaled(duration, BigDecimal.ONE.negate(), BigDecimal.ONE);
  }

  /// Its seconds with their fraction.
  static BigDecimal seconds(Duration duration) {
    return BigDecimal.valueOf(duration.seconds())
        .add(BigDecimal.valueOf(duration.nanoseconds(), 9));
  }

  private static BigDecimal meanSeconds(Duration duration) {
    return BigDecimal.valueOf(duration.months())
        .multiply(DAYS_IN_MONTH)
        .add(BigDecimal.valueOf(duration.days()))
        .multiply(SECONDS_IN_DAY)
        .add(seconds(duration));
  }
}
