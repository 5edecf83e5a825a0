package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.propertygraph.value.Durations;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.TemporalText;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Text;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/// The functions that make dates, times and durations. Where no zone is given, it is UTC.
final class TemporalFunctions {
  private TemporalFunctions() {}

  static void addTo(Library library) {
    library.category("Temporal");
    addFamily(library, "date", Type.DATE);
    addFamily(library, "localtime", Type.LOCAL_TIME);
    addFamily(library, "time", Type.ZONED_TIME);
    addFamily(library, "localdatetime", Type.LOCAL_DATETIME);
    addFamily(library, "datetime", Type.ZONED_DATETIME);
    library.add(
        "datetime.fromepoch(seconds :: INTEGER, nanoseconds :: INTEGER) :: ZONED DATETIME",
        "The instant that lies some seconds after the start of 1970.",
        checked(
            (given, _) ->
                new Moment(
                    Instant.ofEpochSecond(Library.whole(given, 0), Library.whole(given, 1))
                        .atZone(ZoneOffset.UTC))));
    library.add(
        "datetime.fromepochmillis(milliseconds :: INTEGER) :: ZONED DATETIME",
        "The instant that lies some milliseconds after the start of 1970.",
        checked(
            (given, _) ->
                new Moment(Instant.ofEpochMilli(Library.whole(given, 0)).atZone(ZoneOffset.UTC))));
    library.add(
        "duration(input :: STRING | MAP | DURATION) :: DURATION",
        "The duration of a text such as P1DT2H, or of a map of units.",
        (given, _) ->
            switch (given.getFirst()) {
              case Text(String text) -> TemporalText.duration(text);
              case Fields fields -> duration(fields.values());
              case Value same -> same;
            });
    addDifference(
        library,
        "between",
        "months, days and seconds",
        Set.of(ChronoUnit.MONTHS, ChronoUnit.DAYS, ChronoUnit.SECONDS));
    addDifference(library, "inMonths", "whole months", Set.of(ChronoUnit.MONTHS));
    addDifference(library, "inDays", "whole days", Set.of(ChronoUnit.DAYS));
    addDifference(library, "inSeconds", "seconds", Set.of(ChronoUnit.SECONDS));
  }

  /// Whether a call of literals may give another value at another time.
  static boolean readsClock(Expr.Call call) {
    String name = call.function();
    return call.arguments().isEmpty()
        || name.endsWith(".statement")
        || name.endsWith(".transaction")
        || (name.endsWith(".truncate") && call.arguments().size() == 1)
        || call.arguments().stream()
            .anyMatch(
                each ->
                    each instanceof Expr.Literal(Fields fields)
                        && fields.values().keySet().stream().anyMatch("timezone"::equalsIgnoreCase)
                        && (name.startsWith("time")
                            || fields.values().values().stream()
                                    .filter(field -> !field.isNull())
                                    .count()
                                == 1));
  }

  private static void addFamily(Library library, String name, Type type) {
    String gives = ") :: " + type.name().replace('_', ' ');
    library.add(
        name + "(input? :: STRING | MAP | " + Library.MOMENT + gives,
        "Makes "
            + type.description()
            + " from text, a map or another value, or gives the statement's.",
        checked((given, context) -> make(type, given, context.evaluation())));
    library.add(
        name + ".statement(timezone? :: STRING" + gives,
        "When the statement started.",
        (given, context) -> clock(type, given, context.evaluation().now()));
    library.add(
        name + ".transaction(timezone? :: STRING" + gives,
        "When the transaction started.",
        (given, context) -> clock(type, given, context.evaluation().transactionStart()));
    library.add(
        name + ".realtime(timezone? :: STRING" + gives,
        "What the clock says at each call.",
        (given, _) -> clock(type, given, Instant.now()));
    library.addTakingNull(
        name + ".truncate(unit :: STRING, input? :: " + Library.MOMENT + ", fields? :: MAP" + gives,
        "The start of the unit in which a value lies, with some fields then set.",
        checked((given, context) -> truncate(type, given, context.evaluation())));
  }

  private static void addDifference(
      Library library, String name, String words, Set<ChronoUnit> units) {
    library.add(
        "duration."
            + name
            + "(from :: "
            + Library.MOMENT
            + ", to :: "
            + Library.MOMENT
            + ") :: DURATION",
        "The " + words + " from one date or time to another.",
        checked(
            (given, _) ->
                TemporalArithmetic.between((Moment) given.get(0), (Moment) given.get(1), units)));
  }

  /// A body in which a field out of its range is the caller's mistake.
  private static Definition.Body checked(Definition.Body body) {
    return (arguments, context) -> {
      try {
        return body.apply(arguments, context);
      } catch (DateTimeException | ArithmeticException e) {
        throw StatementException.argument("There is no such date or time: " + e.getMessage());
      }
    };
  }

  private static Moment clock(Type type, List<Value> zone, Instant instant) {
    return MomentBuilder.narrowed(
        type,
        instant.atZone(zone.isEmpty() ? ZoneOffset.UTC : TemporalText.zone(Library.text(zone, 0))));
  }

  private static Value make(Type type, List<Value> arguments, Evaluation evaluation) {
    if (arguments.isEmpty()) {
      return clock(type, arguments, evaluation.now());
    }
    return switch (arguments.getFirst()) {
      case Text(String text) -> TemporalText.moment(type, text, ZoneOffset.UTC);
      case Fields fields -> new MomentBuilder(type, fields.values(), evaluation).build();
      case Value same when same.type() == type -> same;
      case Value other -> {
        String part =
            (MomentBuilder.hasDate(type) ? "date" : "")
                + (MomentBuilder.hasTime(type) ? "time" : "");
        yield new MomentBuilder(type, Map.of(part, other), evaluation).build();
      }
    };
  }

  private static Value truncate(Type type, List<Value> arguments, Evaluation evaluation) {
    Value input =
        arguments.size() > 1 ? arguments.get(1) : clock(type, List.of(), evaluation.now());
    if (!(arguments.getFirst() instanceof Text(String unit)
        && input instanceof Moment(Temporal time))) {
      return Null.NULL;
    }
    LocalDate date = MomentBuilder.hasDate(type) ? TemporalFields.date(time) : LocalDate.EPOCH;
    ChronoUnit small =
        switch (unit) {
          case "day" -> ChronoUnit.DAYS;
          case "hour" -> ChronoUnit.HOURS;
          case "minute" -> ChronoUnit.MINUTES;
          case "second" -> ChronoUnit.SECONDS;
          case "millisecond" -> ChronoUnit.MILLIS;
          case "microsecond" -> ChronoUnit.MICROS;
          default -> null;
        };
    LocalDateTime truncated =
        small == null
            ? start(date, Library.text(arguments, 0)).atStartOfDay()
            : small == ChronoUnit.DAYS
                ? date.atStartOfDay()
                : date.atTime(TemporalFields.time(time).truncatedTo(small));
    if (small == null ? !MomentBuilder.hasDate(type) : small.isTimeBased() && type == Type.DATE) {
      throw StatementException.type("There is no " + unit + " in " + type.description());
    }
    ZoneId zone =
        MomentBuilder.hasDate(type)
            ? time.query(TemporalQueries.zone())
            : time.query(TemporalQueries.offset());
    return new MomentBuilder(
            type,
            arguments.getLast() instanceof Fields fields ? fields.values() : Map.of(),
            evaluation)
        .over(
            truncated,
            small == ChronoUnit.MICROS ? 2 : small == ChronoUnit.MILLIS ? 1 : 0,
            Objects.requireNonNullElse(zone, ZoneOffset.UTC));
  }

  private static LocalDate start(LocalDate date, String unit) {
    return switch (unit) {
      case "millennium" -> LocalDate.of(date.getYear() / 1000 * 1000, 1, 1);
      case "century" -> LocalDate.of(date.getYear() / 100 * 100, 1, 1);
      case "decade" -> LocalDate.of(date.getYear() / 10 * 10, 1, 1);
      case "year" -> date.withDayOfYear(1);
      case "weekYear" -> start(date.with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 1), "week");
      case "quarter" -> date.with(IsoFields.DAY_OF_QUARTER, 1);
      case "month" -> date.withDayOfMonth(1);
      case "week" -> date.with(ChronoField.DAY_OF_WEEK, 1);
      default -> throw StatementException.argument("'" + unit + "' is not a unit to truncate to");
    };
  }

  private static Duration duration(Map<String, Value> units) {
    BigDecimal months = BigDecimal.ZERO;
    BigDecimal days = BigDecimal.ZERO;
    BigDecimal seconds = BigDecimal.ZERO;
    for (Map.Entry<String, Value> unit : units.entrySet()) {
      BigDecimal amount =
          unit.getValue().isNull()
              ? BigDecimal.ZERO
              : TemporalArithmetic.exact(
                  unit.getValue().as(Numeric.class, "The field " + unit.getKey()));
      switch (unit.getKey().toLowerCase(Locale.ROOT)) {
        case "years" -> months = months.add(amount.multiply(BigDecimal.valueOf(12)));
        case "months" -> months = months.add(amount);
        case "weeks" -> days = days.add(amount.multiply(BigDecimal.valueOf(7)));
        case "days" -> days = days.add(amount);
        case "hours" -> seconds = seconds.add(amount.multiply(BigDecimal.valueOf(3600)));
        case "minutes" -> seconds = seconds.add(amount.multiply(BigDecimal.valueOf(60)));
        case "seconds" -> seconds = seconds.add(amount);
        case "milliseconds" -> seconds = seconds.add(amount.movePointLeft(3));
        case "microseconds" -> seconds = seconds.add(amount.movePointLeft(6));
        case "nanoseconds" -> seconds = seconds.add(amount.movePointLeft(9));
        default -> throw StatementException.argument("A duration has no unit " + unit.getKey());
      }
    }
    if (units.values().stream().allMatch(Value::isNull)) {
      throw StatementException.argument("A map for a duration needs some unit");
    }
    return Durations.of(months, days, seconds, BigDecimal.ONE);
  }
}
