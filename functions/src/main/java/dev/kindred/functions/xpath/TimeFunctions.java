package dev.kindred.functions.xpath;

import dev.kindred.functions.value.Datatype;
import dev.kindred.functions.value.Moment;
import dev.kindred.functions.value.Numeric;
import dev.kindred.functions.value.Span;
import dev.kindred.functions.value.Text;
import dev.kindred.functions.value.Value;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The fields and zones of dates, times and durations.
final class TimeFunctions {
  private static final BigDecimal MINUTE = BigDecimal.valueOf(60);
  private static final BigDecimal FARTHEST_ZONE = BigDecimal.valueOf(14 * 3600);

  private TimeFunctions() {}

  static @Nullable Term apply(Builtin function, Term[] arguments) {
    Value result =
        switch (Value.of(arguments[0])) {
          case Moment moment -> ofMoment(function, moment, arguments);
          case Span span -> ofSpan(function, span);
          case null, default -> null;
        };
    return result == null ? null : result.toLiteral();
  }

  private static @Nullable Value ofMoment(Builtin function, Moment moment, Term[] arguments) {
    Datatype type = moment.type();
    Integer zone = moment.zone();
    return switch (function) {
      case YEAR -> type.hasYear() ? new Numeric.OfInteger(moment.year()) : null;
      case MONTH -> type.hasMonth() ? Numeric.integer(moment.month()) : null;
      case DAY -> type.hasDay() ? Numeric.integer(moment.day()) : null;
      case HOURS -> type.hasTime() ? Numeric.integer(moment.hour()) : null;
      case MINUTES -> type.hasTime() ? Numeric.integer(moment.minute()) : null;
      case SECONDS -> type.hasTime() ? new Numeric.OfDecimal(moment.second()) : null;
      case TIMEZONE -> zone == null ? null : Span.ofSeconds(BigDecimal.valueOf(zone * 60L));
      case TZ -> new Text(moment.zoneText(), "");
      case ADJUST -> TimeArithmetic.isWhole(moment) ? adjust(moment, arguments) : null;
      case DATE_WITH_TIME ->
          Value.of(arguments[1]) instanceof Moment time ? combine(moment, time) : null;
      default -> throw function.misplaced();
    };
  }

  private static @Nullable Value ofSpan(Builtin function, Span span) {
    return switch (function) {
      case YEAR -> new Numeric.OfInteger(span.yearsPart());
      case MONTH -> new Numeric.OfInteger(span.monthsPart());
      case DAY -> new Numeric.OfInteger(span.daysPart());
      case HOURS -> new Numeric.OfInteger(span.hoursPart());
      case MINUTES -> new Numeric.OfInteger(span.minutesPart());
      case SECONDS -> new Numeric.OfDecimal(span.secondsPart());
      default -> null;
    };
  }

  /// Moves to the zone that a duration gives, or to UTC without one. An empty string stands for
  /// XPath's empty sequence, and takes the zone away.
  private static @Nullable Moment adjust(Moment moment, Term[] arguments) {
    if (arguments.length == 1) {
      return inZone(moment, 0);
    }
    if ("".equals(Text.plain(arguments[1]))) {
      return moment.withZone(null);
    }
    return Value.of(arguments[1]) instanceof Span offset
            && offset.months().signum() == 0
            && offset.secondsPart().signum() == 0
            && offset.seconds().abs().compareTo(FARTHEST_ZONE) <= 0
        ? inZone(moment, offset.seconds().divideToIntegralValue(MINUTE).intValue())
        : null;
  }

  private static Moment inZone(Moment moment, int zone) {
    Integer old = moment.zone();
    return moment
        .plusSeconds(BigDecimal.valueOf(old == null ? 0 : (zone - old) * 60L))
        .withZone(zone);
  }

  private static @Nullable Moment combine(Moment date, Moment time) {
    Integer zone = date.zone() == null ? time.zone() : date.zone();
    return date.type() == Datatype.DATE
            && time.type() == Datatype.TIME
            && (time.zone() == null || Objects.equals(zone, time.zone()))
        ? new Moment(
            Datatype.DATE_TIME,
            date.year(),
            date.month(),
            date.day(),
            time.hour(),
            time.minute(),
            time.second(),
            zone)
        : null;
  }
}
