package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.TemporalText;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// One field of a header, such as `name`, `born:int`, `tags:string[]`, `:START_ID(Person)` or
/// `~from`.
///
/// @param name what messages call it
/// @param key the property that it gives, or empty
/// @param space the space of its ids, or empty
/// @param settings what stands between its braces
record Column(
    String name,
    Role role,
    String key,
    FieldType type,
    boolean isArray,
    String space,
    Map<String, String> settings) {
  private static final Pattern FIELD =
      Pattern.compile(
          "(?<key>.*?)(?::\\s*(?<type>\\w+)\\s*(?<array>\\[\\])?(?:\\((?<space>[^)]*)\\))?(?<lateArray>\\[\\])?\\s*(?:\\{(?<options>.*)\\})?)?",
          Pattern.DOTALL);

  /// A type after an end's role, which Neo4j allows and ignores.
  private static final Pattern TYPED_END =
      Pattern.compile("(?i)(:(?:START|END)_ID(?:\\([^)]*\\))?):\\w+$");

  private static final Pattern SETTING =
      Pattern.compile("\\s*(['\"`]?)([\\w-]+)\\1\\s*:\\s*(['\"`]?)(.*?)\\3\\s*(?:,|$)");
  private static final String RELATIONSHIP_ID = "~id";
  private static final Set<String> GREMLINS = Set.of("~id", "~label", "~from", "~to");

  /// What a column holds.
  enum Role {
    ID,
    LABEL,
    START_ID,
    END_ID,
    TYPE,
    IGNORE,
    PROPERTY;

    @Override
    public String toString() {
      return ":" + name();
    }
  }

  static boolean isGremlins(String field) {
    return GREMLINS.contains(field.strip().toLowerCase(Locale.ROOT));
  }

  /// Reads a header's field, or throws an [IllegalArgumentException] that says what is wrong.
  ///
  /// @param gremlin whether its header is in Gremlin's style
  static Column parse(String field, ImportOptions options, boolean gremlin) {
    Matcher parts = parts(field);
    String key = parts.group("key").strip();
    String word = Objects.requireNonNullElse(parts.group("type"), "string");
    Role role = role(key, word, gremlin);
    if (key.contains(":") && !key.contains("://") && key.matches("(?s).*[,;|\t].*")) {
      throw new IllegalArgumentException(
          "'"
              + field
              + "' is not a header of the form name:type. If the file has another delimiter, give it with --delimiter");
    }
    Map<String, String> settings = settings(parts.group("options"), field);
    boolean isArray = parts.group("array") != null || parts.group("lateArray") != null;
    String idType = options.has(Flag.INTEGER_IDS) ? "long" : "string";
    String typeName = role == Role.PROPERTY ? word : settings.getOrDefault("id-type", idType);
    FieldType type =
        FieldType.named(typeName)
            .filter(named -> role == Role.PROPERTY || named.suitsIds())
            .orElseThrow(() -> unknownType(typeName, field));
    for (String setting : settings.keySet()) {
      if (!setting.equals("label") && !setting.equals("id-type") && !type.takes(setting)) {
        throw unknownOption(setting, field);
      }
    }
    boolean givesKey = role == Role.PROPERTY || (role == Role.ID && !isGremlins(key));
    Column column =
        new Column(
            key.isEmpty() ? role.toString() : key,
            role,
            givesKey ? key : "",
            gremlin && type == FieldType.DATE
                ? FieldType.DATE_OR_DATETIME
                : type.widened(isArray, options),
            isArray && role == Role.PROPERTY,
            Objects.requireNonNullElse(parts.group("space"), ""),
            settings);
    try {
      ZoneId _ = column.zone();
    } catch (StatementException e) {
      throw new IllegalArgumentException("in '" + field + "': " + e.getMessage(), e);
    }
    return column;
  }

  /// The type that a header's field names, if it names one.
  static Optional<FieldType> typeOf(String field) {
    return Optional.ofNullable(parts(field).group("type")).flatMap(FieldType::named);
  }

  private static Matcher parts(String field) {
    Matcher parts = FIELD.matcher(TYPED_END.matcher(field.strip()).replaceFirst("$1"));
    boolean _ = parts.matches();
    return parts;
  }

  private static Role role(String key, String word, boolean gremlin) {
    return switch (gremlin ? key.toLowerCase(Locale.ROOT) : "") {
      case "~id" -> Role.ID;
      case "~label" -> Role.LABEL;
      case "~from" -> Role.START_ID;
      case "~to" -> Role.END_ID;
      default ->
          Stream.of(Role.values())
              .filter(each -> each != Role.PROPERTY && each.name().equalsIgnoreCase(word))
              .findFirst()
              .orElse(Role.PROPERTY);
    };
  }

  private static Map<String, String> settings(@Nullable String text, String field) {
    Map<String, String> settings = new HashMap<>();
    String all = Objects.requireNonNullElse(text, "").strip();
    Matcher setting = SETTING.matcher(all);
    for (int at = 0; at < all.length(); at = setting.end()) {
      if (!setting.region(at, all.length()).lookingAt()
          || settings.put(setting.group(2).toLowerCase(Locale.ROOT), setting.group(4)) != null) {
        throw unknownOption(all.substring(at).strip(), field);
      }
    }
    return settings;
  }

  private static IllegalArgumentException unknownOption(String option, String field) {
    return new IllegalArgumentException(
        "the option '" + option + "' in '" + field + "' is not supported");
  }

  private static IllegalArgumentException unknownType(String type, String field) {
    return new IllegalArgumentException(
        "the type '"
            + type
            + "' in '"
            + field
            + "' is not supported. Use string, int, long, float, double, boolean, date, time, localtime, datetime, localdatetime, duration, point or an array of one");
  }

  /// A label that it gives to every node, or empty.
  String label() {
    return settings.getOrDefault("label", "");
  }

  /// The zone of times that name none.
  ZoneId zone() {
    String zone = settings.get("timezone");
    return zone == null ? ZoneOffset.UTC : TemporalText.zone(zone);
  }

  /// This column as a file of relationships has it, where `~id` is kept as a property is.
  Column ofRelationships() {
    return role == Role.ID && isGremlins(name)
        ? new Column(name, role, RELATIONSHIP_ID, FieldType.STRING, false, space, settings)
        : this;
  }

  boolean isRelationshipId() {
    return role == Role.ID && key.equals(RELATIONSHIP_ID);
  }

  /// This column of ids with another type, unless its header gives it one.
  Column withIdType(FieldType other) {
    return settings.containsKey("id-type")
        ? this
        : new Column(name, role, key, other, isArray, space, settings);
  }
}
