package dev.kindred.cypher.translate;

import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.propertygraph.pattern.NodeKinds;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// Keeps the hops of one MATCH from being the same relationship.
///
/// @param conditions the MATCH's resolved conditions
record DistinctHops(
    Translation translation, List<Hop> hops, Set<Variable> nodes, List<Expr> conditions) {
  /// The conditions for that. It also drops the MATCH's own that the nodes' kinds make needless.
  List<Expression> require(NodeKinds kinds) {
    List<Expression> different = differentHops(kinds);
    conditions.removeIf(
        condition ->
            unequalNodes(condition)
                .filter(pair -> kinds.areApart(pair.getFirst(), pair.getLast()))
                .isPresent());
    return different;
  }

  private List<Expression> differentHops(NodeKinds kinds) {
    Set<List<Variable>> unequal =
        conditions.stream()
            .flatMap(condition -> unequalNodes(condition).stream())
            .flatMap(pair -> Stream.of(pair, pair.reversed()))
            .collect(Collectors.toSet());
    BiPredicate<Operand, Operand> apart =
        (first, second) ->
            kinds.areApart(first, second) || unequal.contains(List.of(first, second));
    Set<Expression> different = new LinkedHashSet<>();
    for (int place = 0; place < hops.size(); place++) {
      translation.control().checkCancelled();
      for (Hop other : hops.subList(0, place)) {
        Optional.ofNullable(hops.get(place).differsFrom(other, apart, translation))
            .ifPresent(different::add);
      }
    }
    return List.copyOf(different);
  }

  /// The two nodes of the pattern that a condition says are different.
  private Optional<List<Variable>> unequalNodes(Expr condition) {
    boolean fits =
        condition instanceof Expr.Operation operation
            && operation.operator() == Operator.NOT_EQUAL
            && operation.operands().stream()
                .allMatch(
                    side -> side instanceof Expr.Slot slot && nodes.contains(slot.variable()));
    return fits
        ? Optional.of(
            condition.children().stream().map(side -> ((Expr.Slot) side).variable()).toList())
        : Optional.empty();
  }
}
