package dev.kindred.cypher;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.Strictness;
import dev.kindred.store.KindredException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Reads parameters from JSON, in which a number is an integer unless it has a point or an
/// exponent.
public final class JsonParameters {
  private static final Gson JSON =
      new GsonBuilder()
          .setStrictness(Strictness.STRICT)
          .setObjectToNumberStrategy(
              reader -> {
                String number = reader.nextString();
                return number.matches("-?\\d+")
                    ? (Number) Long.valueOf(number)
                    : (Number) Double.valueOf(number);
              })
          .create();

  private JsonParameters() {}

  /// The fields of a JSON object. An error calls it `what`.
  public static Map<String, @Nullable Object> parse(String json, String what) {
    try {
      return fields(JSON.fromJson(json, Object.class), what);
    } catch (JsonParseException | NumberFormatException e) {
      Matcher place =
          Pattern.compile(" at line \\d+ column \\d+").matcher(String.valueOf(e.getMessage()));
      throw new KindredException(
          what
              + (e instanceof NumberFormatException
                  ? " has an integer that is too large"
                  : " is not well-formed JSON" + (place.find() ? place.group() : "")),
          e);
    }
  }

  /// The fields of a value that [#parse] gave, which must be an object.
  public static Map<String, @Nullable Object> fields(@Nullable Object value, String what) {
    if (!(value instanceof Map<?, ?> object)) {
      throw new KindredException(what + " must be a JSON object");
    }
    Map<String, @Nullable Object> fields = new HashMap<>();
    object.forEach((key, field) -> fields.put(String.valueOf(key), field));
    return fields;
  }
}
