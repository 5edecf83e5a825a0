package dev.kindred.propertygraph.value;

import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Dates, times, durations and bytes as literals of XML Schema's datatypes (XSD).
final class SchemaLiterals {
  private static final String DATE = Vocabulary.XSD + "date";
  private static final String TIME = Vocabulary.XSD + "time";
  private static final String DATE_TIME = Vocabulary.XSD + "dateTime";
  private static final String DURATION = Vocabulary.XSD + "duration";
  private static final String BYTES = Vocabulary.XSD + "base64Binary";
  private static final int LARGEST_OFFSET_SECONDS = 14 * 3600;

  private static final String DAY = "((?!-0000)-?(?:\\d{4}|[1-9]\\d{4,8})-\\d\\d-\\d\\d)";
  private static final String CLOCK =
      "(\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)(Z|[-+](?:(?:0\\d|1[0-3]):\\d\\d|14:00))?";
  private static final Pattern DATE_FORM = Pattern.compile(DAY);
  private static final Pattern TIME_FORM = Pattern.compile(CLOCK);
  private static final Pattern DATE_TIME_FORM = Pattern.compile(DAY + "T" + CLOCK);
  private static final Pattern DURATION_FORM =
      Pattern.compile("-?P(\\d+Y)?(\\d+M)?(\\d+D)?(T(\\d+H)?(\\d+M)?(\\d+(\\.\\d{1,9})?S)?)?");

  private SchemaLiterals() {}

  /// A value's literal, or null if XSD has none: for a named zone, an offset that has seconds or is
  /// over 14 hours, and a duration whose units differ in sign.
  static @Nullable Term write(Value value) {
    return switch (value) {
      case Moment moment -> write(moment);
      case Duration duration -> write(duration);
      case Bytes bytes -> Term.Literal.typed(bytes.toString(), BYTES);
      default -> null;
    };
  }

  private static @Nullable Term write(Moment moment) {
    boolean fits =
        switch (moment.time()) {
          case ZonedDateTime time -> time.getZone() instanceof ZoneOffset offset && fits(offset);
          case OffsetTime time -> fits(time.getOffset());
          default -> true;
        };
    if (!fits) {
      return null;
    }
    String text = moment.toString();
    return Term.Literal.typed(
        text.charAt(0) == '+' ? text.substring(1) : text,
        switch (moment.type()) {
          case DATE -> DATE;
          case LOCAL_TIME, ZONED_TIME -> TIME;
          default -> DATE_TIME;
        });
  }

  private static boolean fits(ZoneOffset offset) {
    return offset.getTotalSeconds() % 60 == 0
        && Math.abs(offset.getTotalSeconds()) <= LARGEST_OFFSET_SECONDS;
  }

  private static @Nullable Term write(Duration duration) {
    String text = duration.toString();
    if (!text.contains("-")) {
      return Term.Literal.typed(text, DURATION);
    }
    boolean negative =
        duration.months() <= 0 && duration.days() <= 0 && Durations.seconds(duration).signum() <= 0;
    return negative ? Term.Literal.typed("-" + text.replace("-", ""), DURATION) : null;
  }

  /// Whether literals of a datatype may be values of these types.
  static boolean reads(String datatype) {
    return switch (datatype) {
      case DATE, TIME, DATE_TIME, DURATION, BYTES -> true;
      default -> false;
    };
  }

  /// The value of a literal whose datatype this [#reads], or null if Cypher has none for it: a date
  /// with a zone, the hour 24, more than nine digits of a second, or a form that XSD forbids.
  static @Nullable Value read(String text, String datatype) {
    try {
      return switch (datatype) {
        case DURATION -> DURATION_FORM.matcher(text).matches() ? TemporalText.duration(text) : null;
        case BYTES -> {
          Bytes bytes = new Bytes(Base64.getDecoder().decode(text));
          yield bytes.toString().equals(text) ? bytes : null;
        }
        case DATE -> {
          Matcher parts = DATE_FORM.matcher(text);
          yield parts.matches() ? new Moment(date(text, parts.end(1))) : null;
        }
        case TIME -> {
          Matcher parts = TIME_FORM.matcher(text);
          yield !parts.matches()
              ? null
              : new Moment(
                  parts.start(2) < 0
                      ? time(text, 0, parts.end(1))
                      : time(text, 0, parts.end(1)).atOffset(ZoneOffset.of(parts.group(2))));
        }
        default -> dateTime(text);
      };
    } catch (StatementException | IllegalArgumentException | DateTimeException _) {
      return null;
    }
  }

  private static @Nullable Moment dateTime(String text) {
    Matcher parts = DATE_TIME_FORM.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    LocalDateTime local = date(text, parts.end(1)).atTime(time(text, parts.start(2), parts.end(2)));
    return new Moment(parts.start(3) < 0 ? local : local.atZone(ZoneOffset.of(parts.group(3))));
  }

  private static LocalDate date(String text, int end) {
    return LocalDate.of(
        Integer.parseInt(text, 0, end - "-00-00".length(), 10),
        pair(text, end - 5),
        pair(text, end - 2));
  }

  private static LocalTime time(String text, int start, int end) {
    int nanoseconds = 0;
    int fraction = start + "00:00:00.".length();
    for (int place = fraction; place < fraction + 9; place++) {
      nanoseconds = 10 * nanoseconds + (place < end ? text.charAt(place) - '0' : 0);
    }
    return LocalTime.of(
        pair(text, start), pair(text, start + 3), pair(text, start + 6), nanoseconds);
  }

  private static int pair(String text, int start) {
    return Integer.parseInt(text, start, start + 2, 10);
  }

  /// All the literals that [#read] takes for a time, given the one that [#write] gives. They differ
  /// in the zeros that end the fraction, and in how they write UTC.
  static List<Term> spellings(Term.Literal written) {
    String text = written.lexicalForm();
    Matcher parts = TIME_FORM.matcher(text);
    if (!(written.datatype().equals(TIME) || written.datatype().equals(DATE_TIME))
        || !parts.region(text.indexOf('T') + 1, text.length()).matches()) {
      return List.of(written);
    }
    String zone = text.substring(parts.end(1));
    List<Term> all = new ArrayList<>();
    for (String each : zone.equals("Z") ? List.of("Z", "+00:00", "-00:00") : List.of(zone)) {
      for (String clock = parts.group(1);
          clock.length() <= "00:00:00.000000000".length();
          clock += clock.contains(".") ? "0" : ".0") {
        all.add(
            Term.Literal.typed(
                text.substring(0, parts.start(1)) + clock + each, written.datatype()));
      }
    }
    return all;
  }
}
