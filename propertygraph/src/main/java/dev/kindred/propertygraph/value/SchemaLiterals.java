package dev.kindred.propertygraph.value;

import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.store.term.Term;
import dev.kindred.store.term.Vocabulary;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/// Dates, times, durations and bytes as literals of XML Schema's datatypes (XSD).
final class SchemaLiterals {
  private static final String DATE = Vocabulary.XSD + "date";
  private static final String TIME = Vocabulary.XSD + "time";
  private static final String DATE_TIME = Vocabulary.XSD + "dateTime";
  private static final String DURATION = Vocabulary.XSD + "duration";
  private static final String BYTES = Vocabulary.XSD + "base64Binary";
  private static final int LARGEST_OFFSET_SECONDS = 14 * 3600;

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

  /// The value of a literal whose datatype this [#reads]. It is null unless the literal is the one
  /// that [#write] gives, but for the spelling of a time's fraction or of UTC.
  static @Nullable Value read(String text, String datatype) {
    try {
      return switch (datatype) {
        case DURATION -> TemporalText.duration(text);
        case BYTES -> new Bytes(Base64.getDecoder().decode(text));
        case DATE -> hasOffset(text) ? null : moment(Type.DATE, text);
        case TIME -> moment(hasOffset(text) ? Type.ZONED_TIME : Type.LOCAL_TIME, text);
        default -> moment(hasOffset(text) ? Type.ZONED_DATETIME : Type.LOCAL_DATETIME, text);
      };
    } catch (StatementException | IllegalArgumentException _) {
      return null;
    }
  }

  private static boolean hasOffset(String text) {
    int sign = text.length() - "+00:00".length();
    return text.endsWith("Z")
        || (sign > 0
            && text.charAt(sign + 3) == ':'
            && (text.charAt(sign) == '+' || text.charAt(sign) == '-'));
  }

  private static Moment moment(Type type, String text) {
    // ISO 8601 wants a sign on a year of more than four digits, and XSD forbids a plus.
    boolean longYear = type != Type.LOCAL_TIME && type != Type.ZONED_TIME && text.indexOf('-') > 4;
    return TemporalText.moment(type, longYear ? "+" + text : text, ZoneOffset.UTC);
  }
}
