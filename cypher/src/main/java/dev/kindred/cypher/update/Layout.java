package dev.kindred.cypher.update;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.translate.Bindings;
import dev.kindred.propertygraph.value.Type;
import dev.kindred.propertygraph.value.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/// Gives one statement's variables their places in a row, and compiles expressions that read them.
final class Layout {
  final Map<Variable, Formula> readers = new HashMap<>();
  private final Map<Variable, Integer> places = new HashMap<>();

  int place(Variable variable) {
    Integer known = places.get(variable);
    if (known != null) {
      return known;
    }
    int place = places.size();
    places.put(variable, place);
    readers.put(variable, (_, row) -> row[place]);
    return place;
  }

  int width() {
    return places.size();
  }

  /// Compiles an expression in which each subquery is part of one whose value is `computed`.
  Formula compile(Expr written, Bindings scope, Map<Expr, Expr> computed) {
    Map<Expr, Expr> known = new HashMap<>(computed);
    for (Expr.Operation part : written.find(Expr.Operation.class)) {
      if (part.operator() == Operator.PROPERTY
          && part.operands().getFirst() instanceof Expr.Name(String name)
          && part.operands().getLast() instanceof Expr.Literal(Value.Text(String key))
          && scope.has(name)
          && scope.type(scope.variable(name)).mayBe(Type.MAP, Type.NODE, Type.RELATIONSHIP)
          && !known.containsKey(part)) {
        Variable value = scope.newVariable(Type.ANY);
        readers.put(
            value, property(place(scope.variable(name)), key, scope.resolve(part, Map.of())));
        known.put(part, new Expr.Slot(value));
      }
    }
    Expr resolved = scope.resolve(written, known);
    return switch (resolved) {
      case Expr.Literal(Value value) -> (_, _) -> value;
      case Expr.Slot(Variable variable) when readers.containsKey(variable) ->
          Objects.requireNonNull(readers.get(variable));
      default -> (run, row) -> run.evaluate(resolved, row);
    };
  }

  /// Reads a property without having a graph made of the changes so far, as the evaluator would.
  private static Formula property(int place, String key, Expr otherwise) {
    return (run, row) ->
        switch (row[place]) {
          case Value.Fields fields -> fields.values().getOrDefault(key, Value.Null.NULL);
          case Value.Entity entity -> run.elements.property(entity, key);
          default -> run.evaluate(otherwise, row);
        };
  }
}
