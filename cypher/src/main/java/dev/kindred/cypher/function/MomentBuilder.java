package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.TemporalText;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Whole;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalQueries;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Makes a date or a time from a map of its fields, such as `{year: 1984, week: 10}` or `{date:
/// other, hour: 12}`.
final class MomentBuilder {
  /// The ways to name a day of a year, each from its larger field to its smaller.
  private static final List<List<String>> CALENDARS =
      List.of(
          List.of("month", "day"),
          List.of("week", "dayofweek"),
          List.of("quarter", "dayofquarter"),
          List.of("ordinalday"));

  private static final List<String> CLOCK = List.of("hour", "minute", "second");
  private static final List<String> FRACTION = List.of("millisecond", "microsecond", "nanosecond");

  private final Type type;
  private final Map<String, Value> fields = new HashMap<>();
  private final Evaluation evaluation;

  MomentBuilder(Type type, Map<String, Value> given, Evaluation evaluation) {
    this.type = type;
    this.evaluation = evaluation;
    given.forEach(
        (name, value) -> {
          String key = name.toLowerCase(Locale.ROOT);
          if (!takes(key, name)) {
            throw StatementException.type("There is no " + name + " in " + type.description());
          }
          if (!value.isNull()) {
            fields.put(key, value);
          }
        });
  }

  private boolean takes(String key, String name) {
    return switch (key) {
      case "timezone" -> true;
      case "epochseconds", "epochmillis" -> type == Type.ZONED_DATETIME;
      case "datetime" -> hasDate(type) && hasTime(type);
      case "date",
          "year",
          "month",
          "day",
          "week",
          "dayofweek",
          "quarter",
          "dayofquarter",
          "ordinalday" ->
          hasDate(type);
      case "time", "hour", "minute", "second", "millisecond", "microsecond", "nanosecond" ->
          hasTime(type);
      default -> throw StatementException.argument("No date or time has the field " + name);
    };
  }

  static boolean hasDate(Type type) {
    return type != Type.LOCAL_TIME && type != Type.ZONED_TIME;
  }

  static boolean hasTime(Type type) {
    return type != Type.DATE;
  }

  /// The parts of a date and time that a type has.
  static Moment narrowed(Type type, ZonedDateTime time) {
    return new Moment(
        switch (type) {
          case DATE -> time.toLocalDate();
          case LOCAL_TIME -> time.toLocalTime();
          case ZONED_TIME -> time.toOffsetDateTime().toOffsetTime();
          case LOCAL_DATETIME -> time.toLocalDateTime();
          default -> time;
        });
  }

  /// A zone that is given for a time that already has one keeps its instant.
  Moment build() {
    if (fields.isEmpty()) {
      throw StatementException.argument("A map for " + type.description() + " needs some field");
    }
    ZoneId wanted = zone();
    if (wanted != null && fields.size() == 1) {
      return narrowed(type, evaluation.now().atZone(wanted));
    }
    Temporal whole = whole();
    Temporal dated = whole == null ? selected("date") : whole;
    Temporal timed = whole == null ? selected("time") : whole;
    LocalDateTime local =
        LocalDateTime.of(
            hasDate(type)
                ? date(dated == null ? null : TemporalFields.date(dated))
                : LocalDate.EPOCH,
            time(timed == null ? null : TemporalFields.time(timed)));
    ZoneId own = timed == null ? null : timed.query(TemporalQueries.zone());
    if (timed == null || own == null) {
      return placed(local, wanted == null ? ZoneOffset.UTC : wanted);
    }
    ZoneOffset offset = ZoneOffset.from(timed);
    ZonedDateTime time = ZonedDateTime.ofLocal(local, hasDate(type) ? own : offset, offset);
    return narrowed(type, wanted == null ? time : time.withZoneSameInstant(usable(wanted)));
  }

  /// A truncated time with these fields set. A zone that is given for it keeps its clock's reading.
  ///
  /// @param keptFractions how many of millisecond and microsecond the truncation has left
  Moment over(LocalDateTime truncated, int keptFractions, ZoneId own) {
    for (String selector : List.of("date", "time", "datetime", "epochseconds", "epochmillis")) {
      if (fields.containsKey(selector)) {
        throw StatementException.argument("A truncation cannot be given " + selector);
      }
    }
    if (keptFractions > 0) {
      fields.putIfAbsent("millisecond", new Whole(truncated.get(ChronoField.MILLI_OF_SECOND)));
    }
    if (keptFractions > 1) {
      fields.putIfAbsent(
          "microsecond", new Whole(truncated.get(ChronoField.MICRO_OF_SECOND) % 1000));
    }
    return placed(
        LocalDateTime.of(date(truncated.toLocalDate()), time(truncated.toLocalTime())),
        Objects.requireNonNullElse(zone(), own));
  }

  private Moment placed(LocalDateTime local, ZoneId zone) {
    boolean zoned = type == Type.ZONED_DATETIME || type == Type.ZONED_TIME;
    return narrowed(type, local.atZone(zoned ? usable(zone) : ZoneOffset.UTC));
  }

  /// A time with no date takes the offset that a named zone has now.
  private ZoneId usable(ZoneId zone) {
    return hasDate(type) ? zone : zone.getRules().getOffset(evaluation.now());
  }

  private @Nullable ZoneId zone() {
    Value name = fields.get("timezone");
    if (name == null) {
      return null;
    }
    if (fields.size() > 1 && type != Type.ZONED_DATETIME && type != Type.ZONED_TIME) {
      throw StatementException.type("There is no timezone in " + type.description());
    }
    return TemporalText.zone(name.as(Text.class, "A timezone").value());
  }

  /// What gives both the date and the time, if anything does.
  private @Nullable Temporal whole() {
    List<String> sources =
        Stream.of("datetime", "epochseconds", "epochmillis", "date", "time")
            .filter(fields::containsKey)
            .toList();
    if (sources.size() > 1 && !sources.equals(List.of("date", "time"))) {
      throw StatementException.argument(
          sources.get(0) + " and " + sources.get(1) + " cannot both be given");
    }
    if (fields.containsKey("epochseconds")) {
      return Instant.ofEpochSecond(number("epochseconds")).atZone(ZoneOffset.UTC);
    }
    return fields.containsKey("epochmillis")
        ? Instant.ofEpochMilli(number("epochmillis")).atZone(ZoneOffset.UTC)
        : selected("datetime");
  }

  private @Nullable Temporal selected(String key) {
    return switch (fields.get(key)) {
      case null -> null;
      case Moment moment -> moment.time();
      case Value other ->
          throw StatementException.argument(
              "The field " + key + " cannot be " + other.type().description());
    };
  }

  private LocalDate date(@Nullable LocalDate base) {
    List<List<String>> used = CALENDARS.stream().filter(this::hasAny).toList();
    if (used.size() > 1) {
      throw StatementException.type(
          "A date cannot be given by both "
              + used.get(0).getFirst()
              + " and "
              + used.get(1).getFirst());
    }
    List<String> calendar = used.isEmpty() ? CALENDARS.getFirst() : used.getFirst();
    boolean byWeek = calendar.contains("week");
    LocalDate date = base;
    if (date == null) {
      require("year");
      if (fields.containsKey("time") || hasAny(CLOCK) || fields.containsKey(calendar.getLast())) {
        calendar.forEach(this::require);
      }
      // The 4th of January always lies in the first week.
      date = LocalDate.of(ChronoField.YEAR.checkValidIntValue(number("year")), 1, byWeek ? 4 : 1);
      date = byWeek ? date.with(ChronoField.DAY_OF_WEEK, 1) : date;
    } else if (fields.containsKey("year")) {
      date = date.with(byWeek ? IsoFields.WEEK_BASED_YEAR : ChronoField.YEAR, number("year"));
    }
    for (String key : calendar) {
      date = fields.containsKey(key) ? date.with(TemporalFields.named(key), number(key)) : date;
    }
    return date;
  }

  private LocalTime time(@Nullable LocalTime base) {
    if (base == null) {
      int needed =
          hasAny(FRACTION)
              ? 3
              : fields.containsKey("second") ? 2 : fields.containsKey("minute") ? 1 : 0;
      CLOCK.subList(0, needed).forEach(this::require);
    }
    LocalTime time = base == null ? LocalTime.MIDNIGHT : base;
    for (String key : CLOCK) {
      time = fields.containsKey(key) ? time.with(TemporalFields.named(key), number(key)) : time;
    }
    if (!hasAny(FRACTION)) {
      return time;
    }
    // Each part of the fraction must stay below one of the last larger part that is given.
    long nanoseconds = 0;
    long room = 1_000_000_000;
    long unit = 1_000_000;
    for (String key : FRACTION) {
      if (fields.containsKey(key)) {
        if (number(key) < 0 || number(key) >= room / unit) {
          throw StatementException.argument(
              "The "
                  + key
                  + " must lie between 0 and "
                  + (room / unit - 1)
                  + ", and is "
                  + number(key));
        }
        nanoseconds += number(key) * unit;
        room = unit;
      }
      unit /= 1000;
    }
    return time.withNano((int) nanoseconds);
  }

  private boolean hasAny(List<String> keys) {
    return keys.stream().anyMatch(fields::containsKey);
  }

  private void require(String key) {
    if (!fields.containsKey(key)) {
      throw StatementException.argument(
          "The field " + key + " is missing from " + type.description());
    }
  }

  private long number(String key) {
    return fields.getOrDefault(key, Null.NULL).as(Whole.class, "The field " + key).value();
  }
}
