package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Null;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/// Turns numbers, strings and booleans into one another. Text that is none of them gives null.
final class Conversions {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,9})?");

  private Conversions() {}

  static void addTo(Library library) {
    add(
        library,
        "toString",
        "STRING",
        "BOOLEAN | STRING | INTEGER | FLOAT | DURATION | POINT | " + Library.MOMENT,
        value -> new Text(toText(value, "toString()")));
    add(
        library,
        "toInteger",
        "INTEGER",
        "BOOLEAN | STRING | INTEGER | FLOAT",
        Conversions::toInteger);
    add(library, "toFloat", "FLOAT", "STRING | INTEGER | FLOAT", Conversions::toFloat);
    add(library, "toBoolean", "BOOLEAN", "BOOLEAN | STRING | INTEGER", Conversions::toBoolean);
  }

  /// Adds a conversion, its form that gives null for an error, and that form for a list.
  private static void add(
      Library library, String name, String result, String takes, UnaryOperator<Value> conversion) {
    String words = Type.valueOf(result).description();
    library.category(result.equals("STRING") ? "String" : "Scalar");
    Definition strict =
        library.add(
            name + "(input :: " + takes + ") :: " + result,
            "A value as " + words + ".",
            (given, _) -> conversion.apply(given.getFirst()));
    UnaryOperator<Value> orNull =
        value -> {
          try {
            return strict.parameters().getFirst().contains(value.type())
                ? conversion.apply(value)
                : Null.NULL;
          } catch (StatementException _) {
            return Null.NULL;
          }
        };
    library.add(
        name + "OrNull(input :: ANY) :: " + result,
        "A value as " + words + ", or null if it cannot be one.",
        (given, _) -> orNull.apply(given.getFirst()));
    library.category("List");
    library.add(
        name + "List(list :: LIST<ANY>) :: LIST<" + result + ">",
        "Each element as " + words + ", or as null if it cannot be one.",
        (given, _) -> Value.Items.of(Library.items(given, 0).stream().map(orNull)));
  }

  static String toText(Value value, String taker) {
    return switch (value) {
      case Text(String text) -> text;
      case Whole(long whole) -> Long.toString(whole);
      case Real(double real) -> Double.toString(real);
      case Value.Moment _, Value.Duration _, Value.Point _ -> value.toString();
      default -> Boolean.toString(value.as(Truth.class, taker).isTrue());
    };
  }

  static Value toInteger(Value value) {
    return switch (value) {
      case Truth truth -> new Whole(truth.isTrue() ? 1 : 0);
      case Real(double real) when Double.isNaN(real) -> Null.NULL;
      case Real(double real) when real >= 0x1p63 || real < -0x1p63 -> throw tooLarge(value);
      case Real(double real) -> new Whole((long) real);
      case Text(String text) when text.strip().matches("[-+]?\\d+") -> {
        try {
          yield new Whole(Long.parseLong(text.strip()));
        } catch (NumberFormatException _) {
          throw tooLarge(value);
        }
      }
      case Text _ -> toInteger(toFloat(value));
      default -> value;
    };
  }

  static Value toFloat(Value value) {
    if (value instanceof Text(String text)) {
      return DECIMAL.matcher(text.strip()).matches() || text.matches("NaN|[-+]?Infinity")
          ? new Real(Double.parseDouble(text))
          : Null.NULL;
    }
    return new Real(((Numeric) value).toDouble());
  }

  static Value toBoolean(Value value) {
    return switch (value) {
      case Whole(long whole) -> Truth.of(whole != 0);
      case Text(String text) ->
          switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> Truth.TRUE;
            case "false" -> Truth.FALSE;
            default -> Null.NULL;
          };
      default -> value;
    };
  }

  private static StatementException tooLarge(Value value) {
    return StatementException.type(toText(value, "toInteger()") + " is too large for an integer");
  }
}
