package dev.kindred.propertygraph.value;

import java.util.Arrays;
import java.util.Locale;

/// The type of a value, in the order that values of different types sort. [#ANY] is the type of an
/// expression of which nothing is known.
public enum Type {
  MAP,
  NODE,
  RELATIONSHIP,
  LIST,
  BYTES,
  PATH,
  POINT,
  ZONED_DATETIME,
  LOCAL_DATETIME,
  DATE,
  ZONED_TIME,
  LOCAL_TIME,
  DURATION,
  STRING,
  BOOLEAN,
  INTEGER,
  FLOAT,
  NULL,
  ANY;

  /// Whether a value of this type may be null or have one of some types.
  public boolean mayBe(Type... types) {
    return this == ANY || this == NULL || Arrays.asList(types).contains(this);
  }

  /// Whether a property can have a value of this type by itself.
  public boolean isStorable() {
    return this == BYTES || (compareTo(POINT) >= 0 && compareTo(FLOAT) <= 0);
  }

  /// Whether it is that of a [Value.Moment].
  public boolean isMoment() {
    return compareTo(ZONED_DATETIME) >= 0 && compareTo(LOCAL_TIME) <= 0;
  }

  /// Throws unless it [#mayBe] one of the types that `taker` takes.
  public void require(String taker, Type... types) {
    if (!mayBe(types)) {
      throw StatementException.mismatch(taker, this);
    }
  }

  /// As [#require], for a type that is known before any row is read. Neo4j calls a wrong one a
  /// syntax error.
  public void expect(String taker, Type... types) {
    if (!mayBe(types)) {
      throw StatementException.syntax(taker + " cannot take " + description());
    }
  }

  public String description() {
    return switch (this) {
      case NULL -> "null";
      case BYTES -> "a byte array";
      case INTEGER -> "an integer";
      default -> "a " + name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }
}
