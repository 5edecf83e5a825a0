package dev.kindred.cypher.function;

import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Durations;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Whole;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.Objects;
import java.util.Set;

/// Adds durations to dates and times, scales them, and measures them.
final class TemporalArithmetic {
  private static final long SECONDS_IN_DAY = 86_400;

  private TemporalArithmetic() {}

  /// Applies an arithmetic operator to operands of which one is a duration.
  static Value apply(Operator operator, Value left, Value right) {
    boolean commutes = operator == Operator.ADD || operator == Operator.MULTIPLY;
    boolean adds = operator == Operator.ADD || operator == Operator.SUBTRACT;
    if (adds && left instanceof Moment moment && right instanceof Duration duration) {
      return shifted(moment, duration, operator);
    }
    if (adds && left instanceof Duration first && right instanceof Duration second) {
      return Durations.plus(first, commutes ? second : Durations.negated(second));
    }
    if (left instanceof Duration duration && right instanceof Numeric number) {
      if (operator == Operator.MULTIPLY) {
        return Durations.scaled(duration, exact(number), BigDecimal.ONE);
      }
      if (operator == Operator.DIVIDE) {
        if (number.toDouble() == 0) {
          throw new StatementException(
              StatementException.Reason.ARITHMETIC, duration + " / 0 divides by zero");
        }
        return Durations.scaled(duration, BigDecimal.ONE, exact(number));
      }
    }
    if (operator == Operator.ADD
        ? right instanceof Moment
        : commutes && right instanceof Duration && left instanceof Numeric) {
      return apply(operator, right, left);
    }
    throw StatementException.mismatch(
        operator.symbol() + " after " + left.type().description(), right.type());
  }

  /// A float counts as the decimal that it is written as, so that 0.1 days are exactly 2.4 hours.
  static BigDecimal exact(Numeric number) {
    if (!Double.isFinite(number.toDouble())) {
      throw StatementException.argument("A duration cannot be made with " + number.toDouble());
    }
    return number instanceof Whole(long whole)
        ? BigDecimal.valueOf(whole)
        : BigDecimal.valueOf(number.toDouble());
  }

  /// A date takes only the whole days of the seconds, and a time takes only the seconds.
  private static Moment shifted(Moment moment, Duration duration, Operator operator) {
    int sign = operator == Operator.ADD ? 1 : -1;
    Temporal time = moment.time();
    try {
      long seconds = Math.multiplyExact(duration.seconds(), sign);
      if (MomentBuilder.hasDate(moment.type())) {
        time =
            time.plus(Math.multiplyExact(duration.months(), sign), ChronoUnit.MONTHS)
                .plus(Math.multiplyExact(duration.days(), sign), ChronoUnit.DAYS);
      }
      return new Moment(
          time instanceof LocalDate date
              ? date.plusDays(seconds / SECONDS_IN_DAY)
              : time.plus(seconds, ChronoUnit.SECONDS)
                  .plus((long) sign * duration.nanoseconds(), ChronoUnit.NANOS));
    } catch (DateTimeException | ArithmeticException _) {
      throw new StatementException(
          StatementException.Reason.ARITHMETIC,
          moment + " " + operator.symbol() + " " + duration + " lies beyond the calendar");
    }
  }

  /// The whole months from one to another, then the whole days, then the seconds, as far as `units`
  /// has them.
  static Duration between(Moment first, Moment second, Set<ChronoUnit> units) {
    ZonedDateTime from = completed(first.time(), second.time());
    ZonedDateTime to = completed(second.time(), first.time());
    boolean dated = MomentBuilder.hasDate(first.type()) && MomentBuilder.hasDate(second.type());
    long months =
        dated && units.contains(ChronoUnit.MONTHS) ? from.until(to, ChronoUnit.MONTHS) : 0;
    from = from.plusMonths(months);
    long days = dated && units.contains(ChronoUnit.DAYS) ? from.until(to, ChronoUnit.DAYS) : 0;
    from = from.plusDays(days);
    return units.contains(ChronoUnit.SECONDS)
        ? new Duration(
            months, days, to.toEpochSecond() - from.toEpochSecond(), to.getNano() - from.getNano())
        : new Duration(months, days, 0, 0);
  }

  /// What one lacks of a date and a zone it takes from the other. A date starts at midnight.
  private static ZonedDateTime completed(Temporal time, Temporal other) {
    if (time instanceof ZonedDateTime complete) {
      return complete;
    }
    LocalDate otherDate =
        Objects.requireNonNullElse(other.query(TemporalQueries.localDate()), LocalDate.EPOCH);
    ZoneId otherZone =
        Objects.requireNonNullElse(other.query(TemporalQueries.zone()), ZoneOffset.UTC);
    return ZonedDateTime.of(
        Objects.requireNonNullElse(time.query(TemporalQueries.localDate()), otherDate),
        Objects.requireNonNullElse(time.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT),
        Objects.requireNonNullElse(time.query(TemporalQueries.zone()), otherZone));
  }
}
