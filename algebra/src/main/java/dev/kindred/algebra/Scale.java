package dev.kindred.algebra;

import dev.kindred.store.term.Term;

/// Puts a language's values on one line, in the order that its comparisons give them. Values that
/// cannot be compared may lie anywhere among each other. Many threads may call it at once.
public interface Scale {
  Position positionOf(Term term);

  /// The position of an integer, a decimal or a double, given to within two roundings. It saves
  /// making the term.
  Position positionOfNumber(double value);

  /// Where a value lies, and how far rounding may move a comparison in which it takes part.
  ///
  /// @param value NaN if it is not known
  /// @param relativeError the error of each step, as a share of the sizes of the values involved
  /// @param sumError a further error of each step, in a comparison that adds or subtracts
  record Position(double value, double relativeError, double sumError) {
    /// Of a value that must be tried against every other.
    public static final Position UNKNOWN = new Position(Double.NaN, 0, 0);

    /// Of a value that is neither less nor greater than any, nor equal to itself.
    public static final Position NOWHERE = new Position(Double.NaN, Double.NaN, Double.NaN);

    public boolean isNowhere() {
      return Double.isNaN(relativeError);
    }
  }
}
