package dev.kindred.server.bolt;

import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Takes a structure's fields in order, and refuses one that is missing or of the wrong type.
final class Fields {
  private final int tag;
  private final List<@Nullable Object> values;
  private int taken;

  Fields(int tag, List<@Nullable Object> values) {
    this.tag = tag;
    this.values = values;
  }

  long whole() {
    return next(Long.class, "an integer");
  }

  double real() {
    return next(Double.class, "a float");
  }

  String text() {
    return next(String.class, "a string");
  }

  List<?> list() {
    return next(List.class, "a list");
  }

  /// A map, which is empty where the client has sent null.
  @SuppressWarnings("unchecked") // The reader makes no other maps.
  Map<String, @Nullable Object> map() {
    if (taken < values.size() && values.get(taken) == null) {
      taken++;
      return Map.of();
    }
    return next(Map.class, "a map");
  }

  /// Refuses any field that is left.
  void end() {
    if (taken < values.size()) {
      throw wrong("has " + values.size() + " fields, and not " + taken);
    }
  }

  private <T> T next(Class<T> type, String description) {
    Object value = taken < values.size() ? values.get(taken) : null;
    taken++;
    if (value == null || !type.isInstance(value)) {
      throw wrong("needs " + description + " as its field " + taken);
    }
    return type.cast(value);
  }

  StatusException wrong(String fault) {
    return new StatusException(
        StatusCodes.INVALID,
        "The structure with the tag 0x" + HexFormat.of().toHexDigits((byte) tag) + " " + fault);
  }
}
