package dev.kindred.propertygraph.value;

import dev.kindred.algebra.Expression.Comparison;
import dev.kindred.algebra.TermOrder;
import dev.kindred.functions.column.Dialect;
import dev.kindred.propertygraph.value.Value.Bytes;
import dev.kindred.propertygraph.value.Value.Duration;
import dev.kindred.propertygraph.value.Value.Fields;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Moment;
import dev.kindred.propertygraph.value.Value.Node;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Point;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Relationship;
import dev.kindred.propertygraph.value.Value.Route;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/// Cypher's equality, comparison and order.
public final class Values {
  /// About the heap that a number takes in a list, with its share of that list's term.
  public static final long VALUE_BYTES = 64;

  /// The order of ORDER BY, `min` and `max`, for the engine.
  public static final TermOrder ORDER = new Order();

  private record Order() implements TermOrder, Dialect {
    @Override
    public TermOrder.Key key(Term term) {
      return new Values.Key(ValueTerms.toValue(term));
    }

    @Override
    public boolean isPortable() {
      return true;
    }

    @Override
    public boolean hasSchemaTypes() {
      return false;
    }

    @Override
    public String write(double number) {
      return ((Term.Literal) ValueTerms.toTerm(new Real(number))).lexicalForm();
    }
  }

  private record Key(Value value) implements TermOrder.Key {
    @Override
    public int compareTo(TermOrder.Key other) {
      return order(value, ((Key) other).value);
    }
  }

  private Values() {}

  /// About the heap that a value takes.
  public static long bytes(Value value) {
    return VALUE_BYTES
        + switch (value) {
          case Text(String text) -> 2L * text.length();
          case Items items -> items.values().stream().mapToLong(Values::bytes).sum();
          case Fields fields ->
              fields.values().values().stream()
                  .mapToLong(field -> VALUE_BYTES + bytes(field))
                  .sum();
          case Node _ -> 2 * VALUE_BYTES;
          case Relationship _ -> 6 * VALUE_BYTES;
          case Route route -> 6 * VALUE_BYTES * route.relationships().size();
          case Bytes bytes -> 3L * bytes.value().length;
          case Moment _, Duration _, Point _ -> 2 * VALUE_BYTES;
          case Null _, Truth _, Numeric _ -> 0;
        };
  }

  /// A comparison's three-valued result.
  public static Value compare(Comparison comparison, Value left, Value right) {
    if (comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL) {
      Value equal = equal(left, right);
      return equal.isNull() ? equal : Truth.of(equal.isTrue() == (comparison == Comparison.EQUAL));
    }
    if (left instanceof Items(List<Value> first) && right instanceof Items(List<Value> second)) {
      for (int index = 0; index < Math.min(first.size(), second.size()); index++) {
        if (!equal(first.get(index), second.get(index)).isTrue()) {
          return compare(comparison, first.get(index), second.get(index));
        }
      }
      return Truth.of(comparison.holds(first.size() - second.size()));
    }
    if (left instanceof Numeric && right instanceof Numeric) {
      return Truth.of(!isNan(left) && !isNan(right) && comparison.holds(order(left, right)));
    }
    if (left.type() != right.type()) {
      return Null.NULL;
    }
    return switch (left) {
      case Null _ -> left;
      case Fields _ -> compare(comparison, parts(left), parts(right));
      // These have no order but that of sorting.
      case Duration _, Point _ ->
          comparison.holds(0) && left.equals(right) ? Truth.TRUE : Null.NULL;
      default -> Truth.of(comparison.holds(order(left, right)));
    };
  }

  public static Value equal(Value left, Value right) {
    if (left.isNull() || right.isNull()) {
      return Null.NULL;
    }
    if (left instanceof Items(List<Value> first) && right instanceof Items(List<Value> second)) {
      return first.size() == second.size() ? allEqual(first, second) : Truth.FALSE;
    }
    if (left instanceof Fields first && right instanceof Fields second) {
      return first.values().keySet().equals(second.values().keySet())
          ? allEqual(first.values().values(), second.values().values())
          : Truth.FALSE;
    }
    return Truth.of(
        (left instanceof Numeric && right instanceof Numeric)
            ? (!isNan(left) && order(left, right) == 0)
            : left.equals(right));
  }

  private static Value allEqual(Collection<Value> first, Collection<Value> second) {
    Value all = Truth.TRUE;
    Iterator<Value> others = second.iterator();
    for (Value value : first) {
      Value equal = equal(value, others.next());
      if (equal.equals(Truth.FALSE)) {
        return equal;
      }
      all = equal.isNull() ? equal : all;
    }
    return all;
  }

  /// The one value that stands for all that DISTINCT and grouping take as the same.
  public static Value key(Value value) {
    return switch (value) {
      case Real(double real) when order(new Whole((long) real), value) == 0 ->
          new Whole((long) real);
      case Items items -> Items.of(items.values().stream().map(Values::key));
      case Fields fields -> {
        SortedMap<String, Value> keys = new TreeMap<>(fields.values());
        keys.replaceAll((_, field) -> key(field));
        yield new Fields(keys);
      }
      default -> value;
    };
  }

  /// The total order, in which NaN is the largest number and null comes last.
  public static int order(Value left, Value right) {
    if (left.type() != right.type() && !(left instanceof Numeric && right instanceof Numeric)) {
      return left.type().compareTo(right.type());
    }
    return switch (left) {
      case Null _ -> 0;
      case Truth truth -> truth.compareTo((Truth) right);
      case Numeric number -> orderNumbers(number, (Numeric) right);
      case Text(String text) -> orderText(text, ((Text) right).value());
      case Items items ->
          Arrays.compare(
              items.values().toArray(Value[]::new),
              ((Items) right).values().toArray(Value[]::new),
              Values::order);
      case Node(Term term) -> orderText(sortingName(term), sortingName(((Node) right).term()));
      case Moment(Temporal time) -> orderMoments(time, ((Moment) right).time());
      case Duration duration -> Durations.ORDER.compare(duration, (Duration) right);
      case Bytes bytes -> Arrays.compare(bytes.value(), ((Bytes) right).value());
      case Fields _, Relationship _, Route _, Point _ -> order(parts(left), parts(right));
    };
  }

  /// The list by which a value that has parts sorts.
  private static Value parts(Value value) {
    return new Items(
        switch (value) {
          case Fields(SortedMap<String, Value> fields) ->
              List.of(
                  new Whole(fields.size()),
                  Items.of(fields.keySet().stream().map(Text::new)),
                  Items.of(fields.values().stream()));
          case Point(int srid, List<Double> coordinates) ->
              List.of(new Whole(srid), Items.of(coordinates.stream().map(Real::new)));
          case Route route -> List.of(route.start(), Items.of(route.relationships().stream()));
          default -> List.of(new Text(value.toString()));
        });
  }

  /// Those with a zone go by their instant, then from west to east, then by the zone's name.
  private static int orderMoments(Temporal left, Temporal right) {
    return switch (left) {
      case LocalDate date -> date.compareTo((LocalDate) right);
      case LocalTime time -> time.compareTo((LocalTime) right);
      case OffsetTime time -> time.compareTo((OffsetTime) right);
      case LocalDateTime time -> time.compareTo((LocalDateTime) right);
      default -> ((ZonedDateTime) left).compareTo((ZonedDateTime) right);
    };
  }

  private static int orderNumbers(Numeric left, Numeric right) {
    if (left instanceof Whole(long first) && right instanceof Whole(long second)) {
      return Long.compare(first, second);
    }
    // Adding zero makes the two zeros one.
    int rounded = Double.compare(left.toDouble() + 0.0, right.toDouble() + 0.0);
    return rounded != 0 || left.type() == right.type()
        ? rounded
        : exact(left).compareTo(exact(right));
  }

  private static BigDecimal exact(Numeric number) {
    return number instanceof Whole(long whole)
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(number.toDouble());
  }

  /// By code point, as the dictionary is.
  private static int orderText(String left, String right) {
    int index = 0;
    while (index < left.length()
        && index < right.length()
        && left.charAt(index) == right.charAt(index)) {
      index++;
    }
    return index == left.length() || index == right.length()
        ? left.length() - right.length()
        : left.codePointAt(index) - right.codePointAt(index);
  }

  private static String sortingName(Term term) {
    return term instanceof Term.Iri(String iri) ? "i" + iri : term.toString();
  }

  private static boolean isNan(Value value) {
    return value instanceof Real(double real) && Double.isNaN(real);
  }
}
