package dev.kindred.cypher.translate;

import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// The lengths that searches give beside their paths and lists. Reading one saves making the list.
final class PathLengths {
  private final Map<Expr, Expr> lengths = new HashMap<>();

  /// Notes the lengths of a path and of its lists. Each is null exactly where its path or list is.
  ///
  /// @param others the path's relationships, or lists of them, that none of its `searches` finds
  void addPath(Expr path, List<VariablePath> searches, List<Expr> others) {
    List<Expr> parts = new ArrayList<>();
    for (VariablePath search : searches) {
      Expr length = new Expr.Slot(search.length);
      parts.add(length);
      Stretch only = search.stretches.getFirst();
      if (search.stretches.size() == 1 && only.repeats()) {
        lengths.put(new Expr.Slot(only.relationships), length);
        only.groups.stream()
            .filter(_ -> only.hasOneLeg())
            .forEach(group -> lengths.put(new Expr.Slot(group), length));
      }
    }
    for (Expr other : others) {
      if (!(other instanceof Expr.Operation(Operator operator, List<Expr> operands))
          || !(operator == Operator.LIST
              || operator == Operator.RELATIONSHIP
              || operator == Operator.BETWEEN)) {
        return;
      }
      parts.add(new Expr.Literal(new Value.Whole(operator == Operator.LIST ? operands.size() : 1)));
    }
    lengths.put(path, parts.stream().reduce(Operator.ADD::of).orElseThrow());
  }

  /// Notes that a variable holds a value that may have a length.
  void addCopy(Variable copy, Expr value) {
    Optional.ofNullable(lengths.get(value))
        .ifPresent(length -> lengths.put(new Expr.Slot(copy), length));
  }

  /// The length that a resolved expression asks for, or null if it does something else.
  @Nullable Expr measuredBy(Expr expression) {
    if (!(expression instanceof Expr.Call call)
        || !(call.function().equals("length") || call.function().equals("size"))) {
      return null;
    }
    Expr measured = call.arguments().getFirst();
    return lengths.get(
        measured instanceof Expr.Call list && list.function().equals("relationships")
            ? list.arguments().getFirst()
            : measured);
  }

  /// The same value as a resolved expression's, from a length if the rows of a plan still have
  /// that.
  Expr fold(Expr expression, Plan rows) {
    if (lengths.isEmpty()) {
      return expression;
    }
    boolean testsNull =
        expression instanceof Expr.Operation test && test.operator() == Operator.IS_NULL;
    Expr length =
        testsNull ? lengths.get(expression.children().getFirst()) : measuredBy(expression);
    if (length == null || !Variables.possible(rows).containsAll(length.variables())) {
      return expression;
    }
    return testsNull ? Operator.IS_NULL.of(length) : length;
  }
}
