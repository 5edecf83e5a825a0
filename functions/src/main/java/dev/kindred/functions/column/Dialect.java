package dev.kindred.functions.column;

import dev.kindred.functions.value.Canonical;

/// How a query language sees terms as values. A language whose `TermOrder` does not implement this
/// has [#XPATH]'s.
public interface Dialect {
  Dialect XPATH =
      new Dialect() {
        @Override
        public boolean hasSchemaTypes() {
          return true;
        }

        @Override
        public String write(double number) {
          return Canonical.ofDouble(number);
        }
      };

  /// Whether it has XML Schema's decimals, floats and zones, and strings with a language. Without
  /// them a decimal is read as a double and a tagged string as a plain one. Floats are then odd,
  /// and so is whatever has a zone, but for a date and time in UTC.
  boolean hasSchemaTypes();

  /// The lexical form of a computed `xsd:double`.
  String write(double number);
}
