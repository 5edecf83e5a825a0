package dev.kindred.cypher.procedure;

import dev.kindred.propertygraph.value.Value;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Makes procedures' rows of plain Java values.
final class Rows {
  private Rows() {}

  static List<Value> of(@Nullable Object... values) {
    return Arrays.stream(values).map(Rows::value).toList();
  }

  static Value value(@Nullable Object given) {
    return switch (given) {
      case null -> Value.Null.NULL;
      case Value value -> value;
      case Boolean truth -> Value.Truth.of(truth);
      case Double real -> new Value.Real(real);
      case Number whole -> new Value.Whole(whole.longValue());
      case Collection<?> list -> Value.Items.of(list.stream().map(Rows::value));
      case Map<?, ?> map -> {
        SortedMap<String, Value> fields = new TreeMap<>();
        map.forEach((key, field) -> fields.put(key.toString(), value(field)));
        yield new Value.Fields(fields);
      }
      default -> new Value.Text(given.toString());
    };
  }
}
