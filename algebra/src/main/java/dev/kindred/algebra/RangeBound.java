package dev.kindred.algebra;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/// A limit that a condition puts on a value, by which rows can be joined through a sort.
///
/// Wherever the condition is true, all the expressions have values. The position of `value` on the
/// scale is then at most (if `upper`) or at least the sum of the positions of `added`, less those
/// of `subtracted`, within the errors that the positions declare.
public record RangeBound(
    Expression value,
    boolean upper,
    List<Expression> added,
    List<Expression> subtracted,
    Scale scale) {

  /// The expressions that make up the limit.
  public List<Expression> limitTerms() {
    return Stream.concat(added.stream(), subtracted.stream()).toList();
  }

  /// The same bound between other expressions.
  public RangeBound map(UnaryOperator<Expression> mapper) {
    return new RangeBound(
        mapper.apply(value),
        upper,
        added.stream().map(mapper).toList(),
        subtracted.stream().map(mapper).toList(),
        scale);
  }
}
