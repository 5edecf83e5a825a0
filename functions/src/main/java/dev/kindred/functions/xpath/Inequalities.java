package dev.kindred.functions.xpath;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.RangeBound;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Solves an inequality for the one term that reads some variables. For `?b`, the condition `ABS(?a
/// - ?b) < 5` gives the bounds `?a - 5` and `?a + 5`.
final class Inequalities {
  private final Set<Variable> variables;

  /// The terms of the two sides. The sum of the first is at most that of the second.
  private final List<Expression> lesser = new ArrayList<>();

  private final List<Expression> greater = new ArrayList<>();

  private Inequalities(Set<Variable> variables) {
    this.variables = variables;
  }

  static List<RangeBound> bounds(
      Builtin function, List<Expression> arguments, Set<Variable> variables) {
    return switch (function) {
      case LESS, LESS_OR_EQUAL -> bounds(arguments.getFirst(), arguments.getLast(), variables);
      case GREATER, GREATER_OR_EQUAL ->
          bounds(arguments.getLast(), arguments.getFirst(), variables);
      default -> List.of();
    };
  }

  private static List<RangeBound> bounds(
      Expression less, Expression more, Set<Variable> variables) {
    if (less instanceof Expression.Call(ScalarFunction function, List<Expression> arguments)
        && function == Builtin.ABS
        && !Collections.disjoint(Expressions.variables(less), variables)) {
      return Stream.of(true, false)
          .flatMap(
              sign -> new Inequalities(variables).solve(arguments.getFirst(), sign, more).stream())
          .toList();
    }
    return new Inequalities(variables).solve(less, true, more).stream().toList();
  }

  /// The bound that follows if `less`, or its negation unless `positive`, is at most `more`.
  private Optional<RangeBound> solve(Expression less, boolean positive, Expression more) {
    add(less, positive);
    add(more, false);
    if (Stream.concat(lesser.stream(), greater.stream()).filter(this::reads).count() != 1) {
      return Optional.empty();
    }
    boolean upper = lesser.stream().anyMatch(this::reads);
    Map<Boolean, List<Expression>> side =
        (upper ? lesser : greater).stream().collect(Collectors.partitioningBy(this::reads));
    return Optional.of(
        new RangeBound(
            Objects.requireNonNull(side.get(true)).getFirst(),
            upper,
            upper ? greater : lesser,
            Objects.requireNonNull(side.get(false)),
            ValueScale.INSTANCE));
  }

  /// Adds a term to one side, in two parts if it is a sum of which just one reads the variables.
  private void add(Expression term, boolean toLesser) {
    if (term instanceof Expression.Call(ScalarFunction function, List<Expression> parts)
        && (function == Builtin.ADD || function == Builtin.SUBTRACT)
        && reads(parts.getFirst()) != reads(parts.getLast())) {
      add(parts.getFirst(), toLesser);
      add(parts.getLast(), toLesser == (function == Builtin.ADD));
    } else {
      (toLesser ? lesser : greater).add(term);
    }
  }

  private boolean reads(Expression expression) {
    return !Collections.disjoint(Expressions.variables(expression), variables);
  }
}
