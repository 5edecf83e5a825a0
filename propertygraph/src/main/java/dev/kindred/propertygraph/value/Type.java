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
  PATH,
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

  /// Throws unless it [#mayBe] one of the types that `taker` takes.
  public void require(String taker, Type... types) {
    if (!mayBe(types)) {
      throw StatementException.mismatch(taker, this);
    }
  }

  public String description() {
    return this == NULL
        ? "null"
        : (this == INTEGER ? "an " : "a ") + name().toLowerCase(Locale.ROOT);
  }
}
