package dev.kindred.cypher.text;

import dev.kindred.propertygraph.value.Points;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.TemporalText;
import dev.kindred.store.KindredException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads parameters in typed JSON, in which each value is as `{"$type": "Integer", "_value": "7"}`.
public final class TypedParameters {
  /// Java would also take `1f`, and hexadecimal.
  private static final Pattern FLOAT =
      Pattern.compile("[-+]?(NaN|Infinity|(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?)");

  private TypedParameters() {}

  /// The values that the fields of a parsed JSON object stand for.
  public static Map<String, @Nullable Object> decode(Map<String, @Nullable Object> parameters) {
    Map<String, @Nullable Object> values = new HashMap<>();
    parameters.forEach((name, typed) -> values.put(name, value(typed, name)));
    return values;
  }

  private static @Nullable Object value(@Nullable Object typed, String parameter) {
    if (!(typed instanceof Map<?, ?> fields && fields.get("$type") instanceof String type)) {
      throw refusal(parameter, "has a value without a \"$type\", which typed JSON needs");
    }
    Object value = fields.get("_value");
    if (type.equals("Null") && value == null) {
      return null;
    }
    if (type.equals("List") && value instanceof List<?> elements) {
      List<@Nullable Object> list = new ArrayList<>(elements.size());
      elements.forEach(element -> list.add(value(element, parameter)));
      return list;
    }
    if (type.equals("Map") && value instanceof Map<?, ?> entries) {
      Map<Object, @Nullable Object> map = new HashMap<>();
      entries.forEach((key, field) -> map.put(key, value(field, parameter)));
      return map;
    }
    boolean isScalar =
        value instanceof String
            || (value instanceof Boolean && type.equals("Boolean"))
            || (value instanceof Number && (type.equals("Integer") || type.equals("Float")));
    try {
      // An unknown type is the first thing to report.
      Object scalar = scalar(type, isScalar ? String.valueOf(value) : "", parameter);
      if (isScalar && scalar != null) {
        return scalar;
      }
    } catch (IllegalArgumentException | DateTimeException | StatementException _) {
      // The refusal below says the same in plainer words.
    }
    String given = String.valueOf(value);
    throw refusal(
        parameter,
        "has a \"_value\" that is no "
            + type
            + ": "
            + (given.length() > 100 ? given.substring(0, 100) + "…" : given));
  }

  /// The value of a text, or null or an exception if it is not of the type.
  private static @Nullable Object scalar(String type, String text, String parameter) {
    return switch (type) {
      case "Null", "List", "Map" -> null;
      case "Boolean" -> text.matches("true|false") ? Boolean.valueOf(text) : null;
      case "Integer" -> Long.valueOf(text);
      case "Float" -> FLOAT.matcher(text).matches() ? Double.valueOf(text) : null;
      case "String" -> text;
      case "Base64" -> Base64.getDecoder().decode(text);
      case "Date" -> LocalDate.parse(text);
      case "Time" -> OffsetTime.parse(text);
      case "LocalTime" -> LocalTime.parse(text);
      case "LocalDateTime" -> LocalDateTime.parse(text);
      case "OffsetDateTime" -> OffsetDateTime.parse(text);
      case "ZonedDateTime" -> {
        ZonedDateTime time = ZonedDateTime.parse(text);
        yield time.getZone() instanceof ZoneOffset ? null : time;
      }
      case "Duration" -> TemporalText.duration(text);
      case "Point" -> Points.parse(text, Map.of());
      default -> throw refusal(parameter, "has the type " + type + ", which is not supported");
    };
  }

  private static KindredException refusal(String parameter, String cause) {
    return new KindredException("The parameter $" + parameter + " " + cause);
  }
}
