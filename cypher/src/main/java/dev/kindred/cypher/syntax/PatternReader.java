package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.List;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AnyLabelContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AnyLabelIsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DynamicAnyAllExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelNameContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelNameIsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PathLengthContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PathPatternNonEmptyContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternElementContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertiesContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RelationshipPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShortestPathPatternContext;

/// Makes patterns and label expressions of the parse tree.
final class PatternReader {
  private PatternReader() {}

  static PathPattern path(PatternContext pattern) {
    String name = Tokens.optionalName(pattern.variable());
    ShortestPathPatternContext shortest = pattern.anonymousPattern().shortestPathPattern();
    if (shortest == null) {
      return QuantifiedPaths.path(name, pattern);
    }
    if (pattern.selector() != null) {
      throw Tokens.error(pattern, "a shortest-path function takes no path selector");
    }
    return shortest(name, shortest);
  }

  static PathPattern path(@Nullable String name, PathPatternNonEmptyContext pattern) {
    return path(name, PathPattern.Search.ALL, pattern.nodePattern(), pattern.relationshipPattern());
  }

  static PathPattern shortest(@Nullable String name, ShortestPathPatternContext pattern) {
    PathPattern path =
        path(
            name,
            pattern.SHORTEST_PATH() == null
                ? PathPattern.Search.ALL_SHORTEST
                : PathPattern.Search.SHORTEST,
            pattern.patternElement());
    if (path.relationships().size() != 1) {
      throw Tokens.error(pattern, "a shortest path has one relationship pattern");
    }
    PathPattern.RelationshipPattern only = path.relationships().getFirst();
    if (only.properties() != null || (only.length() != null && only.length().min() > 1)) {
      throw Tokens.error(
          pattern, "a shortest path has no properties, and a least length of 0 or 1");
    }
    return path;
  }

  private static PathPattern path(
      @Nullable String name, PathPattern.Search search, PatternElementContext element) {
    if (element.parenthesizedPath(0) != null || element.quantifier(0) != null) {
      throw Tokens.error(
          element, "a shortest-path function takes no quantifier or parentheses. Use SHORTEST");
    }
    if (element.nodePattern().size() != element.relationshipPattern().size() + 1) {
      throw Tokens.error(element, "two nodes need a relationship or a comma between them");
    }
    return path(name, search, element.nodePattern(), element.relationshipPattern());
  }

  private static PathPattern path(
      @Nullable String name,
      PathPattern.Search search,
      List<NodePatternContext> nodes,
      List<RelationshipPatternContext> relationships) {
    return new PathPattern(
        name,
        search,
        nodes.stream().map(PatternReader::node).toList(),
        relationships.stream().map(PatternReader::relationship).toList());
  }

  static PathPattern.NodePattern node(NodePatternContext node) {
    return new PathPattern.NodePattern(
        Tokens.optionalName(node.variable()),
        labels(node.labelExpression()),
        properties(node.properties()),
        ExpressionReader.readOr(node.expression(), Expr.Literal.TRUE));
  }

  static PathPattern.RelationshipPattern relationship(RelationshipPatternContext pattern) {
    PathPattern.Arrow arrow = arrow(pattern.leftArrow() != null, pattern.rightArrow() != null);
    PathLengthContext length = pattern.pathLength();
    if (length != null && pattern.expression() != null) {
      throw Tokens.error(pattern, "a relationship of variable length has no WHERE");
    }
    return new PathPattern.RelationshipPattern(
        Tokens.optionalName(pattern.variable()),
        labels(pattern.labelExpression()),
        arrow,
        length == null
            ? null
            : new PathPattern.Length(
                bound(length.from, bound(length.single, 1)),
                bound(length.to, bound(length.single, Integer.MAX_VALUE))),
        properties(pattern.properties()),
        ExpressionReader.readOr(pattern.expression(), Expr.Literal.TRUE));
  }

  static PathPattern.Arrow arrow(boolean left, boolean right) {
    return right == left
        ? PathPattern.Arrow.EITHER
        : right ? PathPattern.Arrow.RIGHT : PathPattern.Arrow.LEFT;
  }

  static int bound(@Nullable Token number, int otherwise) {
    if (number != null && !number.getText().matches("\\d{1,9}")) {
      throw Tokens.error(
          number.getLine(),
          number.getCharPositionInLine(),
          number.getText() + " is not the length of a path");
    }
    return number == null ? otherwise : Integer.parseInt(number.getText());
  }

  private static @Nullable Expr properties(@Nullable PropertiesContext properties) {
    if (properties == null) {
      return null;
    }
    return properties.map() == null
        ? ExpressionReader.parameter(properties.parameter())
        : ExpressionReader.map(properties.map());
  }

  static Labels labels(@Nullable LabelExpressionContext labels) {
    if (labels == null) {
      return new Labels.All(List.of());
    }
    return anyOf(parts(labels).getFirst());
  }

  /// The grammar has the same rules twice, for labels after a colon and after IS.
  private static List<ParserRuleContext> parts(ParserRuleContext rule) {
    return rule.getRuleContexts(ParserRuleContext.class);
  }

  private static Labels anyOf(ParserRuleContext alternatives) {
    List<Labels> options = new ArrayList<>();
    for (ParserRuleContext option : parts(alternatives)) {
      List<Labels> all = parts(option).stream().map(PatternReader::label).toList();
      options.add(all.size() == 1 ? all.getFirst() : new Labels.All(all));
    }
    return options.size() == 1 ? options.getFirst() : new Labels.Any(options);
  }

  private static Labels label(ParserRuleContext negated) {
    ParserRuleContext atom = parts(negated).getFirst();
    Labels label =
        switch (atom) {
          case LabelNameContext _, LabelNameIsContext _ -> new Labels.Named(Tokens.name(atom));
          case AnyLabelContext _, AnyLabelIsContext _ -> new Labels.Wildcard();
          default ->
              parts(atom).getFirst() instanceof DynamicAnyAllExpressionContext dynamic
                  ? new DynamicLabels(
                      ExpressionReader.read(dynamic.expression()), dynamic.ANY() != null)
                  : anyOf(parts(atom).getFirst());
        };
    // All that comes before it is exclamation marks.
    return negated.getChildCount() % 2 == 1 ? label : new Labels.Not(label);
  }
}
