package dev.kindred.functions.value;

import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/// A dateTime, a date, a time, or a part of a date such as `xsd:gYear`. The calendar is Gregorian
/// throughout, and has a year 0.
///
/// Fields that the type lacks are those of 1972-01-01T00:00:00.
///
/// @param zone minutes ahead of UTC, or null if it has no zone
public record Moment(
    Datatype type,
    BigInteger year,
    int month,
    int day,
    int hour,
    int minute,
    BigDecimal second,
    @Nullable Integer zone)
    implements Value {
  /// A leap year, so that `--02-29` has a place.
  static final BigInteger REFERENCE_YEAR = BigInteger.valueOf(1972);

  private static final int SECONDS_IN_DAY = 86_400;
  private static final BigInteger TWELVE = BigInteger.valueOf(12);

  /// The calendar repeats after these years, so `LocalDate` serves for a year of any size.
  private static final BigInteger CYCLE_YEARS = BigInteger.valueOf(400);

  private static final BigInteger CYCLE_SECONDS = BigInteger.valueOf(146_097L * SECONDS_IN_DAY);

  /// An instant as a dateTime in UTC.
  public static Moment of(Instant instant) {
    return at(
        BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9)),
        0);
  }

  /// The dateTime at which a zone's clocks show some seconds past 1970-01-01T00:00:00.
  private static Moment at(BigDecimal local, @Nullable Integer zone) {
    BigDecimal floor = local.setScale(0, RoundingMode.FLOOR);
    BigInteger whole = floor.toBigInteger();
    BigInteger rest = whole.mod(CYCLE_SECONDS);
    BigInteger years = whole.subtract(rest).divide(CYCLE_SECONDS).multiply(CYCLE_YEARS);
    LocalDate date = LocalDate.ofEpochDay(rest.longValue() / SECONDS_IN_DAY);
    int time = (int) (rest.longValue() % SECONDS_IN_DAY);
    return new Moment(
        Datatype.DATE_TIME,
        years.add(BigInteger.valueOf(date.getYear())),
        date.getMonthValue(),
        date.getDayOfMonth(),
        time / 3600,
        time / 60 % 60,
        local.subtract(floor).add(BigDecimal.valueOf(time % 60)),
        zone);
  }

  static int daysIn(BigInteger year, int month) {
    return Month.of(month).length(month == 2 && Year.isLeap(year.mod(CYCLE_YEARS).intValue()));
  }

  /// The seconds from 1970-01-01T00:00:00Z to its start. Without a zone it counts as UTC.
  public BigDecimal instant() {
    return seconds(zone == null ? 0 : zone);
  }

  private BigDecimal seconds(int minutesAhead) {
    boolean near = year.bitLength() < 29;
    int nearYear = near ? year.intValue() : year.mod(CYCLE_YEARS).intValue();
    long minutes = (LocalDate.of(nearYear, month, day).toEpochDay() * 24 + hour) * 60 + minute;
    BigDecimal seconds = BigDecimal.valueOf((minutes - minutesAhead) * 60).add(second);
    if (near) {
      return seconds;
    }
    BigInteger cycles = year.subtract(BigInteger.valueOf(nearYear)).divide(CYCLE_YEARS);
    return seconds.add(new BigDecimal(cycles.multiply(CYCLE_SECONDS)));
  }

  public Moment plusSeconds(BigDecimal seconds) {
    return at(seconds(0).add(seconds), zone).as(type);
  }

  /// The same day of another month, or that month's last day if it is too short.
  public Moment plusMonths(BigInteger months) {
    BigInteger total = year.multiply(TWELVE).add(months).add(BigInteger.valueOf(month - 1L));
    BigInteger inYear = total.mod(TWELVE);
    BigInteger newYear = total.subtract(inYear).divide(TWELVE);
    int newMonth = inYear.intValue() + 1;
    int newDay = Math.min(day, daysIn(newYear, newMonth));
    return new Moment(type, newYear, newMonth, newDay, hour, minute, second, zone).as(type);
  }

  /// The same fields with another zone, or with none.
  public Moment withZone(@Nullable Integer other) {
    return new Moment(type, year, month, day, hour, minute, second, other);
  }

  /// Those of its fields that another type has.
  public Moment as(Datatype other) {
    return new Moment(
        other,
        other.hasYear() ? year : REFERENCE_YEAR,
        other.hasMonth() ? month : 1,
        other.hasDay() ? day : 1,
        other.hasTime() ? hour : 0,
        other.hasTime() ? minute : 0,
        other.hasTime() ? second : BigDecimal.ZERO,
        zone);
  }

  @Override
  public Term.Literal toLiteral() {
    StringBuilder form = new StringBuilder(32);
    if (type.hasYear()) {
      String digits = year.abs().toString();
      form.append(year.signum() < 0 ? "-" : "");
      form.repeat('0', Math.max(0, 4 - digits.length())).append(digits);
    } else if (type != Datatype.TIME) {
      form.append(type == Datatype.DAY ? "--" : "-");
    }
    if (type.hasMonth()) {
      form.append('-').append(twoDigits(month));
    }
    if (type.hasDay()) {
      form.append('-').append(twoDigits(day));
    }
    if (type.hasTime()) {
      form.append(type == Datatype.TIME ? "" : "T").append(twoDigits(hour));
      form.append(':').append(twoDigits(minute));
      form.append(second.compareTo(BigDecimal.TEN) < 0 ? ":0" : ":");
      form.append(Canonical.digits(second));
    }
    return Term.Literal.typed(form.append(zoneText()).toString(), type.iri());
  }

  /// `Z`, `-05:00`, or nothing.
  public String zoneText() {
    if (zone == null || zone == 0) {
      return zone == null ? "" : "Z";
    }
    int size = Math.abs(zone);
    return (zone < 0 ? "-" : "+") + twoDigits(size / 60) + ":" + twoDigits(size % 60);
  }

  private static String twoDigits(int value) {
    return value < 10 ? "0" + value : Integer.toString(value);
  }
}
