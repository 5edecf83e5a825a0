package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.graph.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.AddPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DynamicExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.DynamicPropertyExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertNodeLabelExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertNodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.InsertRelationshipPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MergeClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveDynamicPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveLabelsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemoveLabelsIsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RemovePropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetClauseContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetDynamicPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetItemContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetLabelsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetLabelsIsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetPropContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SetPropsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.SymbolicNameStringContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;

/// Makes updating clauses of the parse tree.
final class UpdateReader {
  private UpdateReader() {}

  static Clause merge(MergeClauseContext merge) {
    return new Clause.Merge(
        PatternReader.path(merge.pattern()), actions(merge, true), actions(merge, false));
  }

  /// Neighbouring items that set named properties of one target become one, as in Neo4j, so that
  /// `SET n.a = n.b, n.b = n.a` swaps them.
  static List<Clause.Assignment> set(SetClauseContext clause) {
    List<Clause.Assignment> items = new ArrayList<>();
    boolean afterNamed = false;
    for (SetItemContext written : clause.setItem()) {
      Clause.Assignment item = set(written);
      boolean isNamed = written instanceof SetPropContext;
      if (isNamed
          && afterNamed
          && items.getLast() instanceof Clause.SetProperty earlier
          && item instanceof Clause.SetProperty later
          && earlier.target().equals(later.target())) {
        items.removeLast();
        SequencedMap<Expr, Expr> values = new LinkedHashMap<>();
        for (int place = 0; place < earlier.keys().size(); place++) {
          values.put(earlier.keys().get(place), earlier.values().get(place));
        }
        values.put(later.keys().getFirst(), later.values().getFirst());
        item =
            new Clause.SetProperty(
                later.target(), List.copyOf(values.keySet()), List.copyOf(values.values()));
      }
      items.add(item);
      afterNamed = isNamed;
    }
    return items;
  }

  static Clause.Assignment remove(RemoveItemContext item) {
    return switch (item) {
      case RemovePropContext remove -> property(remove.propertyExpression(), Expr.Literal.NULL);
      case RemoveDynamicPropContext remove ->
          property(remove.dynamicPropertyExpression(), Expr.Literal.NULL);
      case RemoveLabelsContext remove -> labels(remove.variable(), remove.nodeLabels(), false);
      case RemoveLabelsIsContext remove -> labels(remove.variable(), remove.nodeLabelsIs(), false);
      default -> throw Tokens.unsupported(item, "This item of REMOVE");
    };
  }

  static Clause insert(InsertClauseContext insert) {
    List<PathPattern> paths = new ArrayList<>();
    for (InsertPatternContext pattern : insert.insertPatternList().insertPattern()) {
      if (pattern.EQ() != null) {
        throw Tokens.error(pattern, "a path of INSERT has no name. Use CREATE");
      }
      paths.add(
          new PathPattern(
              null,
              PathPattern.Search.ALL,
              pattern.insertNodePattern().stream().map(UpdateReader::node).toList(),
              pattern.insertRelationshipPattern().stream()
                  .map(UpdateReader::relationship)
                  .toList()));
    }
    return new Clause.Create(paths);
  }

  private static PathPattern.NodePattern node(InsertNodePatternContext node) {
    InsertNodeLabelExpressionContext labels = node.insertNodeLabelExpression();
    if (labels != null && labels.AMPERSAND().size() + 1 < labels.symbolicNameString().size()) {
      throw Tokens.error(labels, "INSERT joins labels with &");
    }
    return new PathPattern.NodePattern(
        Tokens.optionalName(node.variable()),
        new Labels.All(labels == null ? List.of() : names(labels)),
        node.map() == null ? null : ExpressionReader.map(node.map()),
        Expr.Literal.TRUE);
  }

  private static PathPattern.RelationshipPattern relationship(
      InsertRelationshipPatternContext pattern) {
    return new PathPattern.RelationshipPattern(
        Tokens.optionalName(pattern.variable()),
        names(pattern.insertRelationshipLabelExpression()).getFirst(),
        PatternReader.arrow(pattern.leftArrow() != null, pattern.rightArrow() != null),
        null,
        pattern.map() == null ? null : ExpressionReader.map(pattern.map()),
        Expr.Literal.TRUE);
  }

  /// The labels that are written in a part of the tree, dynamic ones too.
  private static List<Labels> names(ParserRuleContext part) {
    return switch (part) {
      case SymbolicNameStringContext name -> List.of(new Labels.Named(Tokens.name(name)));
      case DynamicExpressionContext dynamic ->
          List.of(new DynamicLabels(ExpressionReader.read(dynamic.expression()), false));
      default ->
          part.getRuleContexts(ParserRuleContext.class).stream()
              .flatMap(each -> names(each).stream())
              .toList();
    };
  }

  private static List<Clause.Assignment> actions(MergeClauseContext merge, boolean onCreate) {
    return merge.mergeAction().stream()
        .filter(action -> (action.CREATE() != null) == onCreate)
        .flatMap(action -> set(action.setClause()).stream())
        .toList();
  }

  private static Clause.Assignment set(SetItemContext item) {
    return switch (item) {
      case SetPropContext set ->
          property(set.propertyExpression(), ExpressionReader.read(set.expression()));
      case SetDynamicPropContext set ->
          property(set.dynamicPropertyExpression(), ExpressionReader.read(set.expression()));
      case SetPropsContext set ->
          new Clause.SetProperties(
              name(set.variable()), ExpressionReader.read(set.expression()), false);
      case AddPropContext set ->
          new Clause.SetProperties(
              name(set.variable()), ExpressionReader.read(set.expression()), true);
      case SetLabelsContext set -> labels(set.variable(), set.nodeLabels(), true);
      case SetLabelsIsContext set -> labels(set.variable(), set.nodeLabelsIs(), true);
      default -> throw Tokens.unsupported(item, "This item of SET");
    };
  }

  private static Clause.Assignment property(PropertyExpressionContext property, Expr value) {
    Expr target = ExpressionReader.atom(property.expression1());
    List<Expr> keys =
        property.property().stream()
            .map(key -> ExpressionReader.key(key.propertyKeyName()))
            .toList();
    for (Expr key : keys.subList(0, keys.size() - 1)) {
      target = Operator.PROPERTY.of(target, key);
    }
    return new Clause.SetProperty(target, List.of(keys.getLast()), List.of(value));
  }

  private static Clause.Assignment property(DynamicPropertyExpressionContext property, Expr value) {
    return new Clause.SetProperty(
        ExpressionReader.atom(property.expression1()),
        List.of(ExpressionReader.read(property.dynamicProperty().expression())),
        List.of(value));
  }

  private static Clause.Assignment labels(
      VariableContext node, ParserRuleContext labels, boolean present) {
    return new Clause.SetLabels(name(node), new Labels.All(names(labels)), present);
  }

  private static Expr name(VariableContext variable) {
    return new Expr.Name(Tokens.name(variable));
  }
}
