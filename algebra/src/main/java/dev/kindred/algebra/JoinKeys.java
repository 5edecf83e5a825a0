package dev.kindred.algebra;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/// How to find by hashing the pairs of rows in which two values may be equal. Wherever they are,
/// the two sides give exactly one key in common.
public record JoinKeys(Side left, Side right) {
  /// A function with one column, the key, and its arguments.
  public record Side(TableFunction keys, List<Expression> arguments) {
    public Set<Variable> variables() {
      return arguments.stream()
          .flatMap(argument -> Expressions.variables(argument).stream())
          .collect(Collectors.toSet());
    }
  }

  public JoinKeys reversed() {
    return new JoinKeys(right, left);
  }
}
