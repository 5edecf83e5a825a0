package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.value.Value;
import dev.kindred.propertygraph.value.Value.Items;
import dev.kindred.propertygraph.value.Value.Real;
import dev.kindred.propertygraph.value.Value.Text;
import dev.kindred.propertygraph.value.Value.Truth;
import dev.kindred.propertygraph.value.Value.Whole;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// One field of a header, such as `name`, `born:int`, `tags:string[]` or `:START_ID(Person)`.
///
/// @param key the property that it gives, or empty
/// @param space the space of its ids, or empty
/// @param label a label that its header gives to every node, or empty
record Column(Role role, String key, String type, boolean isArray, String space, String label) {
  private static final Pattern FIELD =
      Pattern.compile(
          "(?<key>.*?)(?::\\s*(?<type>\\w+)\\s*(?<array>\\[\\])?(?:\\((?<space>[^)]*)\\))?\\s*(?:\\{(?<options>.*)\\})?)?",
          Pattern.DOTALL);
  private static final Set<String> TYPES =
      Set.of("string", "char", "boolean", "byte", "short", "int", "long", "float", "double");
  private static final Pattern REAL =
      Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|Infinity)|NaN");

  /// What a column holds.
  enum Role {
    ID,
    LABEL,
    START_ID,
    END_ID,
    TYPE,
    IGNORE,
    PROPERTY
  }

  /// Reads a header's field, or throws an [IllegalArgumentException] that says what is wrong.
  static Column parse(String field, ImportOptions options) {
    Matcher parts = FIELD.matcher(field.strip());
    boolean _ = parts.matches();
    String key = parts.group("key").strip();
    String type =
        Objects.requireNonNullElse(parts.group("type"), "string").toLowerCase(Locale.ROOT);
    Role role =
        Stream.of(Role.values())
            .filter(each -> each != Role.PROPERTY && each.name().equalsIgnoreCase(type))
            .findFirst()
            .orElse(Role.PROPERTY);
    if (role == Role.PROPERTY && !TYPES.contains(type)) {
      throw new IllegalArgumentException(
          "the type '"
              + type
              + "' in '"
              + field
              + "' is not supported. Use string, int, long, float, double, boolean or an array of one");
    }
    if (key.contains(":") && !key.contains("://")) {
      throw new IllegalArgumentException(
          "'"
              + field
              + "' is not a header of the form name:type. If the file has another delimiter, give it with --delimiter");
    }
    String idType = options.integerIds() ? "long" : "string";
    String label = "";
    for (String option :
        parts.group("options") == null ? new String[0] : parts.group("options").split(",", -1)) {
      String[] pair = option.replaceAll("['\"\\s]", "").split(":", 2);
      if (pair.length == 2 && pair[0].equals("label")) {
        label = pair[1];
      } else if (pair.length == 2
          && pair[0].equals("id-type")
          && TYPES.contains(pair[1].toLowerCase(Locale.ROOT))) {
        idType = pair[1].toLowerCase(Locale.ROOT);
      } else {
        throw new IllegalArgumentException(
            "the option '" + option.strip() + "' in '" + field + "' is not supported");
      }
    }
    return new Column(
        role,
        role == Role.PROPERTY || role == Role.ID ? key : "",
        role == Role.PROPERTY ? type : idType,
        parts.group("array") != null,
        Objects.requireNonNullElse(parts.group("space"), ""),
        label);
  }

  /// The value of a field that is not empty, or an [IllegalArgumentException].
  Value value(String field, ImportOptions options) {
    return isArray
        ? Items.of(split(field, options).map(each -> scalar(each, options)))
        : scalar(field, options);
  }

  static Stream<String> split(String field, ImportOptions options) {
    return Stream.of(field.split(Pattern.quote(String.valueOf(options.arrayDelimiter())), -1));
  }

  private Value scalar(String field, ImportOptions options) {
    String text = field.strip();
    return switch (type) {
      case "string" -> new Text(options.trimsStrings() ? text : field);
      case "char" ->
          field.codePointCount(0, field.length()) == 1
              ? new Text(field)
              : refuse(field, "one character");
      case "boolean" ->
          text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
              ? Truth.of(text.equalsIgnoreCase("true"))
              : refuse(field, "true or false");
      case "float", "double" ->
          REAL.matcher(text).matches()
                  && (Double.isFinite(Double.parseDouble(text))
                      || !Character.isDigit(text.charAt(text.length() - 1)))
              ? new Real(Double.parseDouble(text))
              : refuse(field, "a number");
      default -> {
        try {
          yield new Whole(
              switch (type) {
                case "byte" -> Byte.parseByte(text);
                case "short" -> Short.parseShort(text);
                case "int" -> Integer.parseInt(text);
                default -> Long.parseLong(text);
              });
        } catch (NumberFormatException _) {
          yield refuse(field, "a whole number that fits the type " + type);
        }
      }
    };
  }

  private Value refuse(String field, String wanted) {
    throw new IllegalArgumentException(
        "'"
            + field
            + "' in the column "
            + (key.isEmpty() ? ":" + role : key)
            + " is not "
            + wanted);
  }
}
