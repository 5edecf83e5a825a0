package dev.kindred.functions.column;

import dev.kindred.store.term.Scalar;

/// What the rows of a [Column] hold in their value and their detail. Numbers and times are as
/// [Scalar] reads them.
public enum Type {
  /// Every row is odd.
  NONE,
  /// The value is 0 or 1.
  BOOLEAN,
  INTEGER,
  /// Decimals, and among them integers, which their detail tells apart.
  DECIMAL,
  FLOAT,
  DOUBLE,
  DATE,
  DATE_TIME,
  /// The value is a slice of the column's bytes, and the detail a number from [HeadTable].
  TEXT;

  public static Type of(Scalar.Form form) {
    return switch (form) {
      case INTEGER -> INTEGER;
      case DECIMAL -> DECIMAL;
      case FLOAT -> FLOAT;
      case DOUBLE -> DOUBLE;
      case DATE -> DATE;
      case DATE_TIME -> DATE_TIME;
    };
  }

  /// Whether it is an integer or a decimal.
  public boolean isExact() {
    return this == INTEGER || this == DECIMAL;
  }

  public boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  public boolean isNumeric() {
    return isExact() || isFloating();
  }

  public boolean isTemporal() {
    return this == DATE || this == DATE_TIME;
  }
}
