package dev.kindred.neo4j;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.cypher.Results;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Sums up rows, in any order and in constant memory, so that two results can be compared.
final class Digest implements Consumer<List<@Nullable Object>> {
  /// A sum of floats depends on its order in the last digits.
  private static final MathContext PRECISION = new MathContext(10);

  private long rows;
  private long high;
  private long low;

  @Override
  public void accept(List<@Nullable Object> row) {
    UUID hash = UUID.nameUUIDFromBytes(text(row).getBytes(UTF_8));
    rows++;
    high += hash.getMostSignificantBits();
    low += hash.getLeastSignificantBits();
  }

  long rows() {
    return rows;
  }

  boolean agreesWith(Digest other) {
    return rows == other.rows && high == other.high && low == other.low;
  }

  /// A text that no different value has.
  private static String text(@Nullable Object value) {
    return switch (value) {
      case null -> "null";
      case String string -> string.length() + "'" + string;
      case Double real when Double.isFinite(real) ->
          new BigDecimal(real, PRECISION).stripTrailingZeros() + "f";
      case byte[] bytes -> "bytes" + Arrays.toString(bytes);
      case List<?> list ->
          list.stream().map(Digest::text).collect(Collectors.joining(",", "[", "]"));
      case Map<?, ?> map ->
          "map" + text(List.copyOf(map.keySet())) + text(new ArrayList<>(map.values()));
      case Results.Node node -> "node" + text(node.elementId());
      case Results.Relationship relationship -> "relationship" + text(relationship.elementId());
      case Results.Route path -> "path" + text(path.nodes()) + text(path.relationships());
      default -> value.getClass().getSimpleName() + value;
    };
  }
}
