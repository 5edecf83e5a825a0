package dev.kindred.propertygraph.value;

import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Moment;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalField;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads and writes dates, times and durations in the forms of ISO 8601 that Cypher takes.
public final class TemporalText {
  private static final Pattern LONG_DATE =
      Pattern.compile(
          "(\\d{4}|[-+]\\d{1,9})(?:-(\\d\\d?)(?:-(\\d\\d?))?|-?W(\\d\\d?)(?:-(\\d))?"
              + "|-?Q(\\d)(?:-(\\d\\d?))?|-(\\d{3}))?");
  private static final Pattern SHORT_DATE =
      Pattern.compile("(\\d{4})(?:(\\d\\d)(\\d\\d)?|W(\\d\\d)(\\d)|Q(\\d)(\\d\\d)|(\\d{3}))");
  private static final String ZONE = "([Zz]|[-+]\\d\\d(?::?\\d\\d(?::\\d\\d)?)?)?(?:\\[([^]]+)])?";
  private static final Pattern LONG_TIME =
      Pattern.compile("(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:[.,](\\d{1,9}))?)?)?" + ZONE);
  private static final Pattern SHORT_TIME =
      Pattern.compile("(\\d\\d)(\\d\\d)(?:(\\d\\d)(?:[.,](\\d{1,9}))?)?" + ZONE);
  private static final Pattern DATE_WITH_OFFSET =
      Pattern.compile("(.+-\\d\\d-\\d\\d)(Z|[-+]\\d\\d:\\d\\d)");
  private static final Pattern UNITS =
      Pattern.compile(
          "([-+]?)P(?=.)(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?=.)(?:#H)?(?:#M)?(?:#S)?)?"
              .replace("#", "([-+]?\\d{1,30}(?:[.,]\\d{1,30})?)"),
          Pattern.CASE_INSENSITIVE);
  private static final Pattern CALENDAR_UNITS =
      Pattern.compile(
          "([-+]?)P(?=.)(?:(\\d{4})-?(\\d\\d)-?()(\\d\\d))?"
              + "(?:T(\\d\\d):?(\\d\\d)(?::?(\\d\\d(?:[.,]\\d{1,9})?))?)?");

  private TemporalText() {}

  /// The date or time of a type that a text spells. One that names no zone is in `zone`.
  public static Moment moment(Type type, String text, ZoneId zone) {
    try {
      Temporal time =
          switch (type) {
            case DATE -> date(text);
            case LOCAL_TIME, ZONED_TIME -> time(text, type == Type.ZONED_TIME, zone);
            default -> dateTime(text, type == Type.ZONED_DATETIME, zone);
          };
      if (time == null) {
        throw unreadable(text, type.description());
      }
      return new Moment(time);
    } catch (DateTimeException e) {
      throw unreadable(text, type.description() + ": " + e.getMessage());
    }
  }

  private static StatementException unreadable(String text, String what) {
    return new StatementException(
        StatementException.Reason.UNREADABLE, "'" + text + "' cannot be read as " + what);
  }

  private static @Nullable LocalDate date(String text) {
    Matcher parts = match(text, LONG_DATE, SHORT_DATE);
    if (parts == null) {
      // XSD lets a date have an offset.
      Matcher zoned = DATE_WITH_OFFSET.matcher(text);
      return zoned.matches() ? date(zoned.group(1)) : null;
    }
    int year = number(parts, 1, 0);
    if (parts.group(4) != null) {
      return withValid(
              LocalDate.of(year, 1, 4), IsoFields.WEEK_OF_WEEK_BASED_YEAR, number(parts, 4, 1))
          .with(ChronoField.DAY_OF_WEEK, number(parts, 5, 1));
    }
    if (parts.group(6) != null) {
      return withValid(
          LocalDate.of(year, 1, 1).with(IsoFields.QUARTER_OF_YEAR, number(parts, 6, 1)),
          IsoFields.DAY_OF_QUARTER,
          number(parts, 7, 1));
    }
    return parts.group(8) != null
        ? LocalDate.ofYearDay(year, number(parts, 8, 1))
        : LocalDate.of(year, number(parts, 2, 1), number(parts, 3, 1));
  }

  /// As [LocalDate#with], which would let a week or a quarter's day run over into the next.
  private static LocalDate withValid(LocalDate date, TemporalField field, long value) {
    if (!date.range(field).isValidValue(value) && field.range().isValidValue(value)) {
      throw StatementException.argument(
          "There is no " + field + " " + value + " after " + date.withDayOfMonth(1));
    }
    return date.with(field, value);
  }

  private static @Nullable Temporal time(String text, boolean zoned, ZoneId zone) {
    Matcher parts = match(text.startsWith("T") ? text.substring(1) : text, LONG_TIME, SHORT_TIME);
    if (parts == null || (!zoned && (parts.group(5) != null || parts.group(6) != null))) {
      return null;
    }
    if (!zoned) {
      return clock(parts);
    }
    if (parts.group(6) != null) {
      throw StatementException.argument("'" + text + "' has no date, and so cannot name a zone");
    }
    return OffsetTime.of(
        clock(parts),
        parts.group(5) == null ? ZonedDateTime.now(zone).getOffset() : offset(parts.group(5)));
  }

  private static @Nullable Temporal dateTime(String text, boolean zoned, ZoneId zone) {
    int cut = text.indexOf('T');
    LocalDate date = date(cut < 0 ? text : text.substring(0, cut));
    Matcher dated = DATE_WITH_OFFSET.matcher(text);
    String time = cut >= 0 ? text.substring(cut + 1) : dated.matches() ? "0" + dated.group(2) : "0";
    Matcher parts = match(time, LONG_TIME, SHORT_TIME);
    if (date == null || parts == null) {
      return null;
    }
    LocalDateTime local = date.atTime(clock(parts));
    String offset = parts.group(5);
    String name = parts.group(6);
    if (!zoned) {
      return offset == null && name == null ? local : null;
    }
    if (offset == null) {
      return local.atZone(name == null ? zone : zone(name));
    }
    ZonedDateTime given = local.atZone(offset(offset));
    ZonedDateTime named = name == null ? given : given.withZoneSameInstant(zone(name));
    if (!named.getOffset().equals(given.getOffset())) {
      throw StatementException.argument(
          "In '" + text + "', the zone's offset is " + named.getOffset() + " and not " + offset);
    }
    return named;
  }

  private static ZoneOffset offset(String text) {
    return text.equals("z") ? ZoneOffset.UTC : ZoneOffset.of(text);
  }

  private static LocalTime clock(Matcher parts) {
    String fraction = parts.group(4);
    return LocalTime.of(
        number(parts, 1, 0),
        number(parts, 2, 0),
        number(parts, 3, 0),
        fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(9 - fraction.length())));
  }

  /// The zone of a name such as `Europe/Oslo`, or of an offset.
  public static ZoneId zone(String text) {
    try {
      return ZoneId.of(text.replace(' ', '_'));
    } catch (DateTimeException _) {
      throw unreadable(text, "a time zone");
    }
  }

  public static Duration duration(String text) {
    Matcher parts = match(text, UNITS, CALENDAR_UNITS);
    if (parts == null) {
      throw unreadable(text, "a duration");
    }
    return Durations.of(
        amount(parts, 2, 12).add(amount(parts, 3, 1)),
        amount(parts, 4, 7).add(amount(parts, 5, 1)),
        amount(parts, 6, 3600).add(amount(parts, 7, 60)).add(amount(parts, 8, 1)),
        parts.group(1).equals("-") ? BigDecimal.ONE.negate() : BigDecimal.ONE);
  }

  private static BigDecimal amount(Matcher parts, int group, int scale) {
    String text = parts.group(group);
    return text == null || text.isEmpty()
        ? BigDecimal.ZERO
        : new BigDecimal(text.replace(',', '.')).multiply(BigDecimal.valueOf(scale));
  }

  private static @Nullable Matcher match(String text, Pattern first, Pattern second) {
    Matcher matcher = first.matcher(text);
    return matcher.matches() || matcher.usePattern(second).matches() ? matcher : null;
  }

  private static int number(Matcher parts, int group, int otherwise) {
    return parts.group(group) == null ? otherwise : Integer.parseInt(parts.group(group));
  }

  /// A time always has its seconds.
  static String write(Temporal time) {
    return switch (time) {
      case LocalDate date -> date.toString();
      case LocalTime _ -> DateTimeFormatter.ISO_LOCAL_TIME.format(time);
      case OffsetTime _ -> DateTimeFormatter.ISO_OFFSET_TIME.format(time);
      case LocalDateTime _ -> DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
      default -> DateTimeFormatter.ISO_ZONED_DATE_TIME.format(time);
    };
  }

  /// Each unit has its own sign.
  static String write(Duration duration) {
    BigDecimal[] minutes = Durations.seconds(duration).divideAndRemainder(BigDecimal.valueOf(60));
    String date =
        unit(duration.months() / 12, "Y")
            + unit(duration.months() % 12, "M")
            + unit(duration.days(), "D");
    String time =
        unit(minutes[0].longValue() / 60, "H")
            + unit(minutes[0].longValue() % 60, "M")
            + (minutes[1].signum() == 0
                ? ""
                : minutes[1].stripTrailingZeros().toPlainString() + "S");
    return "P" + date + (!time.isEmpty() ? "T" + time : date.isEmpty() ? "T0S" : "");
  }

  private static String unit(long amount, String letter) {
    return amount == 0 ? "" : amount + letter;
  }
}
