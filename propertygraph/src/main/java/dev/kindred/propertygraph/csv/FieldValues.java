package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.value.Points;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.TemporalText;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/// Says what value each text in one column stands for.
final class FieldValues {
  private static final Pattern REAL =
      Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|Infinity)|NaN");

  private final Column column;
  private final char arrayDelimiter;
  private final boolean trims;
  private final ZoneId zone;
  private final Map<String, Value> pointDefaults = new HashMap<>();

  FieldValues(Column column, ImportOptions options) {
    this.column = column;
    this.arrayDelimiter = options.arrayDelimiter();
    this.trims = options.has(Flag.TRIM_STRINGS);
    this.zone = column.zone();
    column
        .settings()
        .forEach(
            (name, text) -> {
              if (FieldType.POINT.takes(name)) {
                pointDefaults.put(
                    name,
                    switch (name) {
                      case "crs" -> new Text(text);
                      case "srid" -> whole(text, Integer.MAX_VALUE);
                      default -> real(text);
                    });
              }
            });
  }

  /// The value of a field, or an [IllegalArgumentException].
  Value of(String field) {
    return column.isArray()
        ? Items.of(split(field, arrayDelimiter).stream().map(this::scalar))
        : scalar(field);
  }

  static List<String> split(String field, char delimiter) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = field.indexOf(delimiter, start)) >= 0; start = end + 1) {
      parts.add(field.substring(start, end));
    }
    parts.add(field.substring(start));
    return parts;
  }

  private Value scalar(String field) {
    String text = field.strip();
    try {
      return switch (column.type()) {
        case STRING -> new Text(trims ? text : field);
        case CHAR ->
            field.codePointCount(0, field.length()) == 1
                ? new Text(field)
                : refuse(field, "one character");
        case BOOLEAN ->
            text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
                ? Truth.of(text.equalsIgnoreCase("true"))
                : refuse(field, "true or false");
        case BYTE -> whole(text, Byte.MAX_VALUE);
        case SHORT -> whole(text, Short.MAX_VALUE);
        case INT -> whole(text, Integer.MAX_VALUE);
        case LONG -> whole(text, Long.MAX_VALUE);
        case FLOAT, DOUBLE -> real(text);
        case DATE -> TemporalText.moment(Type.DATE, text, zone);
        case TIME -> TemporalText.moment(Type.ZONED_TIME, text, zone);
        case LOCALTIME -> TemporalText.moment(Type.LOCAL_TIME, text, zone);
        case DATETIME -> TemporalText.moment(Type.ZONED_DATETIME, text, zone);
        case LOCALDATETIME -> TemporalText.moment(Type.LOCAL_DATETIME, text, zone);
        case DATE_OR_DATETIME ->
            TemporalText.moment(text.contains("T") ? Type.ZONED_DATETIME : Type.DATE, text, zone);
        case DURATION -> TemporalText.duration(text);
        case POINT -> Points.parse(text, pointDefaults);
      };
    } catch (StatementException e) {
      return refuse(field, example(e));
    }
  }

  private String example(StatementException cause) {
    return switch (column.type()) {
      case DATE, DATE_OR_DATETIME -> "a date such as 2024-01-31";
      case TIME -> "a time such as 13:45:00+01:00";
      case LOCALTIME -> "a local time such as 13:45:00";
      case DATETIME -> "a date and time such as 2024-01-31T13:45:00+01:00";
      case LOCALDATETIME -> "a local date and time such as 2024-01-31T13:45:00";
      case DURATION -> "a duration such as P1DT2H";
      default -> "a point. " + cause.getMessage();
    };
  }

  private Value whole(String text, long largest) {
    try {
      long number = Long.parseLong(text);
      if (number <= largest && number >= -largest - 1) {
        return new Whole(number);
      }
    } catch (NumberFormatException _) {
      // It is refused below.
    }
    return refuse(
        text, "a whole number that fits the type " + column.type().name().toLowerCase(Locale.ROOT));
  }

  private Value real(String text) {
    if (REAL.matcher(text).matches()) {
      double number =
          column.type() == FieldType.FLOAT
              ? (double) Float.parseFloat(text)
              : Double.parseDouble(text);
      if (Double.isFinite(number) || text.endsWith("y") || Double.isNaN(number)) {
        return new Real(number);
      }
    }
    return refuse(text, "a number");
  }

  private Value refuse(String field, String wanted) {
    throw new IllegalArgumentException(
        "'" + field + "' in the column " + column.name() + " is not " + wanted);
  }
}
