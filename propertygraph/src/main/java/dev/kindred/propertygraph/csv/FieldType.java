package dev.kindred.propertygraph.csv;

import dev.kindred.propertygraph.csv.ImportOptions.Flag;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// The type of a column's values, or of their elements.
enum FieldType {
  STRING,
  CHAR,
  BOOLEAN,
  BYTE,
  SHORT,
  INT,
  LONG,
  FLOAT,
  DOUBLE,
  DATE,
  TIME,
  LOCALTIME,
  DATETIME,
  LOCALDATETIME,
  DURATION,
  POINT,
  /// What `date` means under a header in Gremlin's style.
  DATE_OR_DATETIME;

  private static final Set<String> POINT_FIELDS =
      Set.of("crs", "srid", "x", "y", "z", "longitude", "latitude", "height");

  static Optional<FieldType> named(String word) {
    String name =
        word.equalsIgnoreCase("bool")
            ? "boolean"
            : word.equalsIgnoreCase("integer") ? "long" : word;
    return Stream.of(values())
        .filter(type -> type != DATE_OR_DATETIME && type.name().equalsIgnoreCase(name))
        .findFirst();
  }

  boolean suitsIds() {
    return compareTo(DOUBLE) <= 0;
  }

  /// Whether a header may give its values a default of some name.
  boolean takes(String setting) {
    return switch (this) {
      case TIME, DATETIME -> setting.equals("timezone");
      case POINT -> POINT_FIELDS.contains(setting);
      default -> false;
    };
  }

  /// The type that its fields are read as. As in Neo4j, an array's integers keep their range.
  FieldType widened(boolean isArray, ImportOptions options) {
    if (options.has(Flag.NARROW_TYPES)) {
      return this;
    }
    return switch (this) {
      case BYTE, SHORT, INT -> isArray ? this : LONG;
      case FLOAT -> DOUBLE;
      default -> this;
    };
  }
}
