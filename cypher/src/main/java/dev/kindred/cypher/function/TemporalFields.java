package dev.kindred.cypher.function;

import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Whole;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.Locale;

/// Reads the fields of dates, times and durations, such as `year` or `minutesOfHour`.
final class TemporalFields {
  private TemporalFields() {}

  /// The numeric field of a name in lower case.
  static TemporalField named(String key) {
    return switch (key) {
      case "year" -> ChronoField.YEAR;
      case "quarter" -> IsoFields.QUARTER_OF_YEAR;
      case "month" -> ChronoField.MONTH_OF_YEAR;
      case "week" -> IsoFields.WEEK_OF_WEEK_BASED_YEAR;
      case "weekyear" -> IsoFields.WEEK_BASED_YEAR;
      case "day" -> ChronoField.DAY_OF_MONTH;
      case "ordinalday" -> ChronoField.DAY_OF_YEAR;
      case "dayofweek", "weekday" -> ChronoField.DAY_OF_WEEK;
      case "dayofquarter", "quarterday" -> IsoFields.DAY_OF_QUARTER;
      case "hour" -> ChronoField.HOUR_OF_DAY;
      case "minute" -> ChronoField.MINUTE_OF_HOUR;
      case "second" -> ChronoField.SECOND_OF_MINUTE;
      case "millisecond" -> ChronoField.MILLI_OF_SECOND;
      case "microsecond" -> ChronoField.MICRO_OF_SECOND;
      case "nanosecond" -> ChronoField.NANO_OF_SECOND;
      case "offset", "offsetminutes", "offsetseconds", "timezone" -> ChronoField.OFFSET_SECONDS;
      case "epochseconds", "epochmillis" -> ChronoField.INSTANT_SECONDS;
      default -> throw StatementException.type("No date or time has the field " + key);
    };
  }

  static Value of(Moment moment, String name) {
    String key = name.toLowerCase(Locale.ROOT);
    TemporalField field = named(key);
    Temporal time = moment.time();
    if (!time.isSupported(field)) {
      throw lacking(moment, name);
    }
    long value = time.getLong(field);
    return switch (key) {
      case "timezone" -> new Text(ZoneId.from(time).getId());
      case "offset" -> new Text(ZoneOffset.from(time).getId());
      case "offsetminutes" -> new Whole(value / 60);
      case "epochmillis" -> scaled(value, 1000, time.get(ChronoField.MILLI_OF_SECOND));
      default -> new Whole(value);
    };
  }

  static Value of(Duration duration, String name) {
    long months = duration.months();
    long seconds = duration.seconds();
    int nanoseconds = duration.nanoseconds();
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "years" -> new Whole(months / 12);
      case "quarters" -> new Whole(months / 3);
      case "months" -> new Whole(months);
      case "quartersofyear" -> new Whole(months / 3 % 4);
      case "monthsofyear" -> new Whole(months % 12);
      case "monthsofquarter" -> new Whole(months % 3);
      case "weeks" -> new Whole(duration.days() / 7);
      case "days" -> new Whole(duration.days());
      case "daysofweek" -> new Whole(duration.days() % 7);
      case "hours" -> new Whole(seconds / 3600);
      case "minutes" -> new Whole(seconds / 60);
      case "seconds" -> new Whole(seconds);
      case "milliseconds" -> scaled(seconds, 1000, nanoseconds / 1_000_000);
      case "microseconds" -> scaled(seconds, 1_000_000, nanoseconds / 1000);
      case "nanoseconds" -> scaled(seconds, 1_000_000_000, nanoseconds);
      case "minutesofhour" -> new Whole(seconds / 60 % 60);
      case "secondsofminute" -> new Whole(seconds % 60);
      case "millisecondsofsecond" -> new Whole(nanoseconds / 1_000_000);
      case "microsecondsofsecond" -> new Whole(nanoseconds / 1000);
      case "nanosecondsofsecond" -> new Whole(nanoseconds);
      default -> throw lacking(duration, name);
    };
  }

  private static Value scaled(long seconds, long perSecond, long fraction) {
    return Operators.arithmetic(
        Operator.ADD,
        Operators.arithmetic(Operator.MULTIPLY, new Whole(seconds), new Whole(perSecond)),
        new Whole(fraction));
  }

  static LocalDate date(Temporal time) {
    LocalDate date = time.query(TemporalQueries.localDate());
    if (date == null) {
      throw lacking(new Moment(time), "date");
    }
    return date;
  }

  static LocalTime time(Temporal time) {
    LocalTime clock = time.query(TemporalQueries.localTime());
    if (clock == null) {
      throw lacking(new Moment(time), "time");
    }
    return clock;
  }

  private static StatementException lacking(Value value, String name) {
    return StatementException.type("There is no " + name + " in " + value.type().description());
  }
}
