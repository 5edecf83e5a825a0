package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/// Tests and names the types of values, for `IS ::` and `valueType()`.
///
/// A type is given as a list of its alternatives. Each is the name of a [Type], `PROPERTY` for what
/// a property can hold, or for a list the type of its elements. `NULL` is an alternative like any
/// other, and `ANY` is all the rest.
final class TypeTests {
  /// The order in which alternatives are written.
  private static final List<Type> WRITTEN =
      List.of(
          Type.NULL,
          Type.BOOLEAN,
          Type.STRING,
          Type.INTEGER,
          Type.FLOAT,
          Type.DATE,
          Type.LOCAL_TIME,
          Type.ZONED_TIME,
          Type.LOCAL_DATETIME,
          Type.ZONED_DATETIME,
          Type.DURATION,
          Type.POINT,
          Type.NODE,
          Type.RELATIONSHIP,
          Type.MAP,
          Type.LIST,
          Type.PATH);

  private static final Text NULL = new Text(Type.NULL.name());

  private TypeTests() {}

  static boolean holds(Value given, Items type) {
    Value value = Operators.listed(given);
    for (Value alternative : type.values()) {
      boolean holds =
          switch (alternative) {
            case Items elements ->
                value instanceof Items list
                    && list.values().stream().allMatch(each -> holds(each, elements));
            case Text(String name) when name.equals("PROPERTY") -> isProperty(value);
            case Text(String name) when name.equals(Type.ANY.name()) -> !value.isNull();
            default -> alternative.equals(new Text(value.type().name()));
          };
      if (holds) {
        return true;
      }
    }
    return false;
  }

  private static boolean isProperty(Value value) {
    return value instanceof Items(List<Value> list)
        ? list.stream()
            .allMatch(
                each ->
                    each.type().isStorable()
                        && (each.type() == list.getFirst().type()
                            || (each instanceof Numeric && list.getFirst() instanceof Numeric)))
        : value.type().isStorable();
  }

  static String describe(Value value) {
    return write(narrowest(List.of(value)));
  }

  private static Items narrowest(List<Value> values) {
    List<Value> all =
        values.stream()
            .map(Operators::listed)
            .<Value>map(
                each ->
                    each instanceof Items list
                        ? narrowest(list.values())
                        : new Text(each.type().name()))
            .distinct()
            .toList();
    return Items.of(
        all.stream()
            .filter(
                each -> all.stream().noneMatch(other -> !other.equals(each) && covers(other, each)))
            .sorted(TypeTests::compare));
  }

  private static boolean covers(Value wide, Value narrow) {
    return (wide instanceof Items(List<Value> outer) && narrow instanceof Items(List<Value> inner))
        ? inner.stream().allMatch(each -> outer.stream().anyMatch(other -> covers(other, each)))
        : wide.equals(narrow);
  }

  private static int compare(Value left, Value right) {
    return left instanceof Items(List<Value> first) && right instanceof Items(List<Value> second)
        ? Arrays.compare(
            first.toArray(Value[]::new), second.toArray(Value[]::new), TypeTests::compare)
        : Integer.compare(rank(left), rank(right));
  }

  private static int rank(Value alternative) {
    return WRITTEN.indexOf(
        alternative instanceof Text(String name) ? Type.valueOf(name) : Type.LIST);
  }

  private static String write(Items type) {
    boolean nullable = type.values().contains(NULL);
    String text =
        type.values().stream()
            .filter(each -> !each.equals(NULL))
            .map(
                each ->
                    each instanceof Text(String name)
                        ? name.replace('_', ' ')
                        : "LIST<" + write((Items) each) + ">")
            .map(each -> nullable ? each : each + " NOT NULL")
            .collect(Collectors.joining(" | "));
    return !text.isEmpty() ? text : nullable ? "NULL" : "NOTHING";
  }
}
