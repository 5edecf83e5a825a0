package dev.kindred.cypher.function;

import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Numeric;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Whole;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/// Gathers functions, each declared by its signature, such as `left(text :: STRING, length ::
/// INTEGER) :: STRING`. A parameter's name ends in `?` if it may be left out, and in `...` if it
/// may be repeated. `FLOAT` takes an integer too.
final class Library {
  static final String MOMENT = "DATE | LOCAL TIME | ZONED TIME | LOCAL DATETIME | ZONED DATETIME";

  private final Map<String, Definition> definitions = new HashMap<>();
  private String category = "";

  /// The functions, by their names in lower case.
  Map<String, Definition> definitions() {
    return Map.copyOf(definitions);
  }

  /// Sets the category of the functions that follow.
  void category(String name) {
    category = name;
  }

  /// Adds a function that gives null where any argument is null.
  Definition add(String signature, String description, Definition.Body body) {
    return define(signature, description, true, body);
  }

  /// Adds a function that sees null like any other argument.
  void addTakingNull(String signature, String description, Definition.Body body) {
    define(signature, description, false, body);
  }

  private Definition define(
      String signature, String description, boolean isStrict, Definition.Body body) {
    int open = signature.indexOf('(');
    int close = signature.indexOf(')');
    List<List<Type>> parameters = new ArrayList<>();
    int fewest = 0;
    if (close > open + 1) {
      for (String parameter : signature.substring(open + 1, close).split(",", -1)) {
        List<Type> types = types(parameter);
        if (types.contains(Type.FLOAT)) {
          types.add(Type.INTEGER);
        }
        parameters.add(List.copyOf(types));
        fewest += parameter.contains("?") ? 0 : 1;
      }
    }
    List<Type> results = types(signature.substring(close));
    String name = signature.substring(0, open);
    Definition definition =
        new Definition(
            new Functions.Listing(name, category, signature, description),
            List.copyOf(parameters),
            fewest,
            signature.contains("..."),
            results.size() == 1 ? results.getFirst() : Type.ANY,
            isStrict,
            body);
    definitions.put(name.toLowerCase(Locale.ROOT), definition);
    return definition;
  }

  private static List<Type> types(String declaration) {
    List<Type> types = new ArrayList<>();
    for (String name : declaration.substring(declaration.indexOf("::") + 2).split("\\|", -1)) {
      types.add(name.contains("<") ? Type.LIST : Type.valueOf(name.strip().replace(' ', '_')));
    }
    return types;
  }

  static String text(List<Value> arguments, int place) {
    return ((Text) arguments.get(place)).value();
  }

  static long whole(List<Value> arguments, int place) {
    return ((Whole) arguments.get(place)).value();
  }

  static double real(List<Value> arguments, int place) {
    return ((Numeric) arguments.get(place)).toDouble();
  }

  static List<Value> items(List<Value> arguments, int place) {
    return ((Items) arguments.get(place)).values();
  }
}
