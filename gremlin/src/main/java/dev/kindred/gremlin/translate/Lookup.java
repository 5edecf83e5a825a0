package dev.kindred.gremlin.translate;

import dev.kindred.gremlin.structure.GremlinValues;
import dev.kindred.gremlin.structure.KindredVertex;
import dev.kindred.gremlin.translate.read.Test;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Values;
import java.time.OffsetDateTime;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.tinkerpop.gremlin.process.traversal.P;
import org.apache.tinkerpop.gremlin.structure.Vertex;
import org.jspecify.annotations.Nullable;

/// What the store must be asked for, to find all that passes a test for equality.
public final class Lookup {
  /// So many vertices are a start from which a search reads little.
  static final int FEW = 64;

  /// A point, or a duration of both days and seconds, reads as such a string.
  private static final Pattern OTHER_VALUE = Pattern.compile("point\\(.*|P[-\\d].*");

  private static final double EXACT_FLOATS = 1 << 24;
  private static final double EXACT_DOUBLES = (double) (1L << 53);

  private Lookup() {}

  /// The labels of which a vertex must have one, if that is all that a predicate asks.
  public static Optional<List<String>> labels(P<?> predicate) {
    return Test.of(predicate)
        .flatMap(Test::options)
        .filter(
            options ->
                options.stream()
                    .allMatch(
                        option ->
                            option instanceof String name
                                && !name.equals(Vertex.DEFAULT_LABEL)
                                && !name.contains(KindredVertex.LABEL_SEPARATOR)))
        .map(options -> options.stream().map(String.class::cast).distinct().toList());
  }

  /// Values such that whatever passes a test equals one of them, as Cypher has equality.
  public static Optional<Set<Value>> values(Test test) {
    Set<Value> values = new LinkedHashSet<>();
    return test.options()
        .filter(options -> options.stream().allMatch(option -> addValues(option, values)))
        .map(_ -> values);
  }

  private static boolean addValues(@Nullable Object option, Set<Value> values) {
    if (option == null) {
      return true;
    }
    if (option instanceof Number number) {
      // TinkerPop compares two numbers in the wider of their classes, where many integers round to
      // one float. Cypher reads a float as the double with the same digits.
      boolean isWhole =
          number instanceof Long
              || number instanceof Integer
              || number instanceof Short
              || number instanceof Byte;
      double size = Math.abs(number.doubleValue());
      if (!isWhole && !(size < (number instanceof Float ? EXACT_FLOATS : EXACT_DOUBLES))) {
        return false;
      }
      values.add(Values.key(new Value.Real(number.doubleValue())));
      values.add(
          Values.key(new Value.Real(Double.parseDouble(Float.toString(number.floatValue())))));
    } else if (!(option instanceof String text
        ? !OTHER_VALUE.matcher(text).matches()
        : option instanceof Boolean
            || option instanceof UUID
            || option instanceof OffsetDateTime)) {
      return false;
    }
    Optional<Value> value = GremlinValues.toValue(option).map(Values::key);
    value.ifPresent(values::add);
    return value.isPresent();
  }

  /// Whether a key may have a map as a value.
  public static boolean mayHoldMaps(String name, PropertyGraph graph) {
    return new Key(name, graph).mayHoldMaps();
  }
}
