package dev.kindred.cypher.translate;

import dev.kindred.algebra.Variable;
import dev.kindred.algebra.Variables;
import dev.kindred.cypher.function.Functions;
import dev.kindred.cypher.syntax.Clause;
import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.cypher.syntax.QueryTree;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A search cannot run a subquery. So the plan first collects all the elements of the graph that
/// such a condition admits, and the search only asks whether one is among them.
///
/// @param earlier the variables that are bound before the MATCH, to which it adds its lists
record Admitted(Frame frame, Set<Variable> earlier) {
  private static final Labels NO_LABELS = new Labels.All(List.of());

  static PathPattern.NodePattern node(@Nullable String name, Labels labels) {
    return new PathPattern.NodePattern(
        name,
        DynamicLabels.expressions(labels).isEmpty() ? labels : NO_LABELS,
        null,
        Expr.Literal.TRUE);
  }

  static PathPattern anyNode(String name) {
    return new PathPattern(null, PathPattern.Search.ALL, List.of(node(name, NO_LABELS)), List.of());
  }

  static PathPattern anyRelationship(String name) {
    return new PathPattern(
        null,
        PathPattern.Search.ALL,
        List.of(node(null, NO_LABELS), node(null, NO_LABELS)),
        List.of(
            new PathPattern.RelationshipPattern(
                name, NO_LABELS, PathPattern.Arrow.RIGHT, null, null, Expr.Literal.TRUE)));
  }

  /// The same condition on a pattern's names without its subqueries, unless it reads other names of
  /// the MATCH.
  Optional<Expr> replace(Expr condition, PathPattern pattern) {
    Frame trial = frame.nested();
    Map<String, Variable> own = new LinkedHashMap<>();
    for (String name : pattern.names()) {
      boolean isNode = pattern.nodes().stream().anyMatch(node -> name.equals(node.name()));
      Variable element =
          frame.translation.variable(name, isNode ? Type.NODE : Type.RELATIONSHIP, false);
      own.put(name, element);
      trial.names.put(name, new Expr.Slot(element));
    }
    Set<Variable> read = trial.reads(condition);
    own.values().retainAll(read);
    if (own.isEmpty()
        || !Functions.isDeterministic(condition)
        || !earlier.containsAll(
            Variables.intersection(read, Expr.variables(frame.names.values())))) {
      return Optional.empty();
    }
    List<Expr> names = own.keySet().stream().<Expr>map(Expr.Name::new).toList();
    Expr key = names.size() == 1 ? names.getFirst() : new Expr.Operation(Operator.LIST, names);
    PathPattern matched =
        pattern.nodes().stream()
            .filter(node -> own.keySet().equals(Collections.singleton(node.name())))
            .findFirst()
            .map(node -> new PathPattern(null, PathPattern.Search.ALL, List.of(node), List.of()))
            .orElse(pattern);
    QueryTree query =
        QueryTree.of(
            new Clause.Match(false, List.of(matched), condition),
            new Clause.Projection(
                true,
                false,
                false,
                List.of(new Clause.Item(" admitted", key)),
                List.of(),
                null,
                null,
                Expr.Literal.TRUE));
    Map<String, Expr> visible = new LinkedHashMap<>(frame.names);
    visible
        .entrySet()
        .removeIf(
            entry ->
                pattern.names().contains(entry.getKey())
                    || !earlier.containsAll(frame.translation.needs(entry.getValue())));
    Expr list =
        Subqueries.attach(
            new Expr.Subquery(Expr.Subquery.Form.COLLECT, query),
            Expr.Literal.TRUE,
            new Frame(frame.translation, visible),
            frame);
    earlier.addAll(list.variables());
    return Optional.of(Operator.IN.of(key, list));
  }
}
