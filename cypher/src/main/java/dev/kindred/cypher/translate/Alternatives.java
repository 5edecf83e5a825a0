package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/// Finds what alternatives have in common, so that a search can start from it. `(a.id = x AND b.id
/// = y) OR (a.id = y AND b.id = x)` implies `a.id IN [x, y]` and `b.id IN [y, x]`.
final class Alternatives {
  /// Functions that fail for no value of the type that they take.
  private static final Set<String> HARMLESS = Set.of("startnode", "endnode", "elementid", "id");

  private Alternatives() {}

  /// Adds to some resolved conditions those that they imply for properties of some new nodes.
  ///
  /// @param earlier the variables that the frame's rows have
  static void addImplied(
      List<Expr> conditions, Set<Variable> nodes, Set<Variable> earlier, Frame frame) {
    for (int place = conditions.size() - 1; place >= 0; place--) {
      if (!(conditions.get(place) instanceof Expr.Operation either)
          || either.operator() != Operator.OR
          || either.has(Expr.Subquery.class)) {
        continue;
      }
      List<Map<Expr, Expr>> options =
          either.operands().stream()
              .map(option -> equalities(option, nodes, earlier, frame))
              .toList();
      Map<Expr, Expr> bound = new HashMap<>();
      for (Expr read : options.getFirst().keySet()) {
        List<Expr> values =
            options.stream().flatMap(option -> Stream.ofNullable(option.get(read))).toList();
        // Lookups read plain equalities with constants as they are.
        boolean isPlain =
            values.stream().allMatch(Expr.Literal.class::isInstance)
                && either.operands().stream().allMatch(option -> option.conjuncts().size() == 1);
        if (values.size() == options.size() && !isPlain) {
          // Each is computed once for a row, and not again for each of its matches.
          values.stream()
              .filter(value -> !value.children().isEmpty())
              .forEach(
                  value ->
                      bound.computeIfAbsent(value, _ -> new Expr.Slot(frame.bind(value, null))));
          conditions.add(
              new Resolver(frame, bound)
                  .resolve(Operator.IN.of(read, new Expr.Operation(Operator.LIST, values))));
        }
      }
      conditions.set(place, new Resolver(frame, bound).resolve(either));
      earlier.addAll(Expr.variables(bound.values()));
    }
  }

  /// The values that a condition requires of the nodes' properties.
  private static Map<Expr, Expr> equalities(
      Expr condition, Set<Variable> nodes, Set<Variable> earlier, Frame frame) {
    Map<Expr, Expr> required = new LinkedHashMap<>();
    for (Expr conjunct : condition.conjuncts()) {
      if (conjunct instanceof Expr.Operation equality && equality.operator() == Operator.EQUAL) {
        for (List<Expr> sides : List.of(equality.operands(), equality.operands().reversed())) {
          if (sides.getFirst() instanceof Expr.Operation read
              && read.operator() == Operator.PROPERTY
              && read.operands().getFirst() instanceof Expr.Slot(Variable node)
              && nodes.contains(node)
              && !earlier.contains(node)
              && earlier.containsAll(frame.translation.needs(sides.getLast()))
              && isHarmless(sides.getLast())) {
            required.putIfAbsent(read, sides.getLast());
          }
        }
      }
    }
    return required;
  }

  /// Whether it may be computed for rows that would not have needed it.
  private static boolean isHarmless(Expr value) {
    boolean harmless =
        value instanceof Expr.Literal
            || value instanceof Expr.Slot
            || (value instanceof Expr.Operation operation
                && operation.operator() == Operator.PROPERTY)
            || (value instanceof Expr.Call call && HARMLESS.contains(call.function()));
    return harmless && value.children().stream().allMatch(Alternatives::isHarmless);
  }
}
