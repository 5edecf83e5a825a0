package dev.kindred.cypher.translate;

import dev.kindred.cypher.syntax.DynamicLabels;
import dev.kindred.cypher.syntax.Expr;
import dev.kindred.cypher.syntax.Operator;
import dev.kindred.cypher.syntax.PathPattern;
import dev.kindred.propertygraph.graph.Labels;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.store.graph.Direction;
import dev.kindred.store.view.Way;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// What the pattern of one node or relationship asks for.
final class Elements {
  private Elements() {}

  /// The ways from left to right that a relationship may take.
  static List<Way> ways(PathPattern.RelationshipPattern pattern, Frame frame) {
    if (pattern.types() instanceof Labels.All(List<Labels> all)
        && all.size() > 1
        && all.stream().allMatch(Labels.Named.class::isInstance)) {
      throw StatementException.syntax("A relationship has one type. Write alternatives with |");
    }
    List<Way> ways = new ArrayList<>();
    for (long predicate : frame.translation.inquiry.predicates(knownTypes(pattern, frame))) {
      if (pattern.arrow() != PathPattern.Arrow.LEFT) {
        ways.add(new Way(predicate, Direction.FORWARD));
      }
      if (pattern.arrow() != PathPattern.Arrow.RIGHT) {
        ways.add(new Way(predicate, Direction.BACKWARD));
      }
    }
    return ways;
  }

  /// A pattern's types, or no condition if a row decides them.
  static Labels knownTypes(PathPattern.RelationshipPattern pattern, Frame frame) {
    Labels types = new Resolver(frame, Map.of()).settle(pattern.types());
    return DynamicLabels.expressions(types).isEmpty() ? types : new Labels.All(List.of());
  }

  /// What one relationship must meet, besides taking one of the pattern's [#ways].
  static List<Expr> conditions(
      Expr relationship, PathPattern.RelationshipPattern pattern, Frame frame) {
    List<Expr> conditions = new ArrayList<>(pattern.condition().conjuncts());
    Labels types = new Resolver(frame, Map.of()).settle(pattern.types());
    if (!DynamicLabels.expressions(types).isEmpty()) {
      conditions.add(new Expr.HasLabels(relationship, types));
    }
    conditions.addAll(propertyConditions(relationship, pattern.properties()));
    return conditions;
  }

  static List<Expr> labelConditions(Expr node, Labels labels) {
    return labels.conjuncts().isEmpty() ? List.of() : List.of(new Expr.HasLabels(node, labels));
  }

  static List<Expr> propertyConditions(Expr entity, @Nullable Expr properties) {
    if (properties instanceof Expr.Parameter(String name)) {
      throw Bindings.parameterAsPattern(name);
    }
    List<Expr> entries = properties == null ? List.of() : properties.children();
    return IntStream.range(0, entries.size() / 2)
        .mapToObj(
            entry ->
                Operator.EQUAL.of(
                    Operator.PROPERTY.of(entity, entries.get(2 * entry)),
                    entries.get(2 * entry + 1)))
        .toList();
  }

  /// `all(name IN list WHERE condition)`.
  static Expr all(String name, Expr list, Expr condition) {
    return new Expr.Iteration(Expr.Iteration.Form.ALL, name, list, condition, Expr.Literal.NULL);
  }
}
