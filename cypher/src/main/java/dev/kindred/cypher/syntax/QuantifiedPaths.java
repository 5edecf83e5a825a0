package dev.kindred.cypher.syntax;

import dev.kindred.cypher.syntax.PathPattern.NodePattern;
import dev.kindred.cypher.syntax.PathPattern.RelationshipPattern;
import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.Token;
import kindred.shaded.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AllPathContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AllShortestPathContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CreateClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MergeClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ParenthesizedPathContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternElementContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.QuantifierContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RelationshipPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SelectorContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShortestGroupContext;

/// Reads the path patterns that may have a selector, parentheses and quantifiers.
final class QuantifiedPaths {
  private static final Labels NO_LABELS = new Labels.All(List.of());
  private static final NodePattern ANY_NODE =
      new NodePattern(null, NO_LABELS, null, Expr.Literal.TRUE);

  private QuantifiedPaths() {}

  static PathPattern path(@Nullable String name, PatternContext pattern) {
    PatternElementContext element = pattern.anonymousPattern().patternElement();
    ParserRuleContext clause =
        pattern.getParent() instanceof PatternListContext list
            ? list.getParent()
            : pattern.getParent();
    if ((clause instanceof CreateClauseContext || clause instanceof MergeClauseContext)
        && (pattern.selector() != null
            || element.parenthesizedPath(0) != null
            || element.quantifier(0) != null)) {
      throw Tokens.error(
          pattern, "only MATCH takes path selectors, quantifiers and paths in parentheses");
    }
    PathPattern chain = chain(element);
    SelectorContext selector = pattern.selector();
    PathPattern.Search search =
        switch (selector) {
          case null -> PathPattern.Search.ALL;
          case AllPathContext _ -> PathPattern.Search.ALL;
          case AllShortestPathContext _, ShortestGroupContext _ ->
              PathPattern.Search.SELECTED_GROUPS;
          default -> PathPattern.Search.SELECTED_PATHS;
        };
    if (search.isSelector()
        && pattern.getParent() instanceof PatternListContext list
        && list.pattern().size() > 1) {
      throw Tokens.error(pattern, "a path with a selector must be the only one in its MATCH");
    }
    if (!search.isSelector() && chain.innerName() != null) {
      throw Tokens.error(pattern, "a path is named inside parentheses only after a selector");
    }
    TerminalNode number =
        selector == null ? null : selector.getToken(Cypher5Parser.UNSIGNED_DECIMAL_INTEGER, 0);
    int count = number == null ? 1 : PatternReader.bound(number.getSymbol(), 1);
    if (count == 0) {
      throw Tokens.error(pattern, "a selector must select at least one path");
    }
    return new PathPattern(
        name,
        search,
        chain.nodes(),
        chain.relationships(),
        count,
        chain.innerName(),
        chain.condition());
  }

  private static PathPattern chain(PatternElementContext element) {
    List<ParserRuleContext> parts = element.getRuleContexts(ParserRuleContext.class);
    if (parts.size() == 1
        && parts.getFirst() instanceof ParenthesizedPathContext only
        && only.quantifier() == null) {
      return inside(only);
    }
    List<NodePattern> nodes = new ArrayList<>();
    List<RelationshipPattern> links = new ArrayList<>();
    for (ParserRuleContext part : parts) {
      boolean followsNode = nodes.size() > links.size();
      switch (part) {
        case NodePatternContext node when !followsNode -> nodes.add(PatternReader.node(node));
        case RelationshipPatternContext relationship ->
            links.add(PatternReader.relationship(relationship));
        case QuantifierContext quantifier -> links.add(quantified(links.removeLast(), quantifier));
        case ParenthesizedPathContext group when group.quantifier() != null -> {
          RelationshipPattern link = repeated(inside(group), group.quantifier());
          nodes.addAll(followsNode ? List.of() : List.of(implied(link, true)));
          links.add(link);
        }
        default ->
            throw Tokens.error(element, "two nodes need a relationship or a comma between them");
      }
    }
    if (nodes.size() == links.size()) {
      nodes.add(implied(links.getLast(), false));
    }
    if (element.nodePattern().isEmpty()
        && links.stream().allMatch(link -> Objects.requireNonNull(link.length()).min() == 0)) {
      throw Tokens.error(
          element, "a path must have a node even if its quantified parts come no times");
    }
    return new PathPattern(null, PathPattern.Search.ALL, nodes, links);
  }

  private static PathPattern inside(ParenthesizedPathContext group) {
    PatternContext pattern = group.pattern();
    if (pattern.selector() != null || pattern.anonymousPattern().patternElement() == null) {
      throw Tokens.error(
          pattern, "a path in parentheses takes no selector or shortest-path function");
    }
    PathPattern inner = chain(pattern.anonymousPattern().patternElement());
    if (inner.innerName() != null) {
      throw Tokens.error(pattern, "a path is named only in its outermost parentheses");
    }
    Expr condition = ExpressionReader.readOr(group.expression(), Expr.Literal.TRUE);
    return new PathPattern(
        null,
        PathPattern.Search.ALL,
        inner.nodes(),
        inner.relationships(),
        1,
        Tokens.optionalName(pattern.variable()),
        Operator.AND.of(inner.condition(), condition));
  }

  private static RelationshipPattern quantified(
      RelationshipPattern one, QuantifierContext quantifier) {
    // Unless it has a name or a condition, it means what a variable length does.
    return one.length() == null && one.name() == null && one.condition().equals(Expr.Literal.TRUE)
        ? new RelationshipPattern(
            null, one.types(), one.arrow(), times(quantifier), one.properties(), one.condition())
        : repeated(
            new PathPattern(
                null, PathPattern.Search.ALL, List.of(ANY_NODE, ANY_NODE), List.of(one)),
            quantifier);
  }

  private static RelationshipPattern repeated(PathPattern unit, QuantifierContext quantifier) {
    if (unit.relationships().isEmpty()
        || unit.innerName() != null
        || unit.relationships().stream().anyMatch(each -> each.length() != null)) {
      throw Tokens.error(
          quantifier,
          "what a quantifier repeats must have a relationship, and no name, quantifier or variable length of its own");
    }
    return new RelationshipPattern(
        null,
        NO_LABELS,
        PathPattern.Arrow.EITHER,
        times(quantifier),
        null,
        Expr.Literal.TRUE,
        unit);
  }

  private static PathPattern.Length times(QuantifierContext quantifier) {
    Token exact =
        quantifier.COMMA() == null && quantifier.LCURLY() != null
            ? quantifier.UNSIGNED_DECIMAL_INTEGER(0).getSymbol()
            : null;
    int min =
        PatternReader.bound(
            quantifier.from, PatternReader.bound(exact, quantifier.PLUS() == null ? 0 : 1));
    int max = PatternReader.bound(quantifier.to, PatternReader.bound(exact, Integer.MAX_VALUE));
    if (max < Math.max(1, min)) {
      throw Tokens.error(
          quantifier,
          "a quantifier's upper bound must be at least 1, and at least its lower bound");
    }
    return new PathPattern.Length(min, max);
  }

  /// The node that is not written beside a quantified path. It asks what the path's own node there
  /// asks by constants, which gives a search somewhere to start.
  private static NodePattern implied(RelationshipPattern link, boolean isLeft) {
    List<NodePattern> nodes = Objects.requireNonNull(link.unit()).nodes();
    NodePattern inner = isLeft ? nodes.getFirst() : nodes.getLast();
    Expr asked =
        Operator.LIST.of(
            new Expr.HasLabels(Expr.Literal.NULL, inner.labels()),
            Objects.requireNonNullElse(inner.properties(), Expr.Literal.NULL));
    return Objects.requireNonNull(link.length()).min() == 0
            || asked.has(Expr.Name.class)
            || asked.has(Expr.Subquery.class)
            || asked.has(Expr.Call.class)
        ? ANY_NODE
        : new NodePattern(null, inner.labels(), inner.properties(), Expr.Literal.TRUE);
  }
}
