package dev.kindred.neo4j.query;

import static dev.kindred.neo4j.query.NotRewritableException.refuseIf;

import dev.kindred.cypher.syntax.ParseTree;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ComparisonExpression6Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExistsExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression10Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression1Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression2Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression5Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression7Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression8Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression9Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FunctionInvocationContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MapContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NodePatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertiesContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyPostfixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RelationshipPatternContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;

/// Makes [Condition]s of a MATCH's property maps and WHEREs. Their text stays as it was written.
///
/// @param elements the number of the bit of each variable in scope
/// @param local takes the other names that conditions use
record ConditionReader(
    Map<String, Integer> elements, Set<String> local, Consumer<Condition> conditions) {
  /// How long the list after IN is taken to be.
  private static final int LISTED_VALUES = 10;

  /// A variable's property, or with no key its id.
  record Property(String variable, @Nullable String key) {}

  /// Reads what stands inside the brackets of a node or a relationship.
  void element(
      String variable,
      int bit,
      @Nullable PropertiesContext properties,
      @Nullable ExpressionContext where) {
    if (properties != null) {
      MapContext map = properties.map();
      refuseIf(map == null, "it has a parameter for a map of properties");
      Set<String> keys = new HashSet<>();
      for (int place = 0; place < map.expression().size(); place++) {
        ExpressionContext value = map.expression(place);
        String key = ParseTree.name(map.propertyKeyName(place));
        refuseIf(!keys.add(key), "it gives a property twice");
        String text = ParseTree.source(value);
        boolean atom = Trees.only(value, Expression1Context.class) != null;
        long reads = reads(value);
        conditions.accept(
            new Condition(
                variable
                    + "."
                    + ParseTree.source(map.propertyKeyName(place))
                    + " = "
                    + (atom ? text : "(" + text + ")"),
                reads | 1L << bit,
                form(value, reads == 0 ? new Condition.Lookup(key, 1) : new Condition.Plain())));
      }
    }
    where(where);
  }

  void where(@Nullable ExpressionContext where) {
    if (where == null) {
      return;
    }
    Expression10Context all = Trees.only(where, Expression10Context.class);
    if (all == null) {
      conditions.accept(
          new Condition(
              "(" + ParseTree.source(where) + ")",
              reads(where),
              form(where, new Condition.Plain())));
      return;
    }
    for (Expression9Context each : all.expression9()) {
      Condition.Form probe = probe(each);
      conditions.accept(
          new Condition(
              ParseTree.source(each),
              reads(each),
              probe != null ? probe : form(each, comparison(each))));
    }
  }

  private long reads(ParserRuleContext part) {
    refuseIf(Trees.readsAll(part), "a condition has a subquery with *");
    long reads = 0;
    for (String name : Trees.variables(part)) {
      Integer bit = elements.get(name);
      if (bit == null) {
        local.add(name);
      } else {
        reads |= 1L << bit;
      }
    }
    return reads;
  }

  private static Condition.Form form(ParserRuleContext part, Condition.Form otherwise) {
    for (Expression5Context product : Trees.find(part, Expression5Context.class)) {
      for (int place = 1; place < product.getChildCount(); place += 2) {
        if (!product.getChild(place).getText().equals("*")
            && !product.getChild(place + 1).getText().matches("[1-9][\\d.]*")) {
          return new Condition.Dividing();
        }
      }
    }
    return Trees.has(part, NodePatternContext.class) ? new Condition.Subquery() : otherwise;
  }

  private Condition.Form comparison(Expression9Context condition) {
    Expression8Context chain = Trees.only(condition, Expression8Context.class);
    if (chain == null || chain.expression7().size() > 2) {
      return new Condition.Plain();
    }
    Expression7Context left = chain.expression7(0);
    if (chain.expression7().size() == 1) {
      ComparisonExpression6Context test = left.comparisonExpression6();
      int operator = test == null ? Token.EOF : test.start.getType();
      return test != null && (operator == Cypher5Lexer.IN || operator == Cypher5Lexer.STARTS)
          ? lookup(left.expression6(), test, operator == Cypher5Lexer.IN ? LISTED_VALUES : 0)
          : new Condition.Plain();
    }
    Expression7Context right = chain.expression7(1);
    if (!chain.NEQ().isEmpty() || !chain.INVALID_NEQ().isEmpty()) {
      return Trees.only(left, VariableContext.class) != null
              && Trees.only(right, VariableContext.class) != null
              && Long.bitCount(reads(chain)) == 2
          ? new Condition.Unequal()
          : new Condition.Plain();
    }
    int values = chain.EQ().size();
    return reads(left) == 0 ? lookup(right, left, values) : lookup(left, right, values);
  }

  private Condition.Form lookup(ParserRuleContext subject, ParserRuleContext value, int values) {
    Property property = property(subject);
    return property != null && elements.containsKey(property.variable()) && reads(value) == 0
        ? new Condition.Lookup(property.key(), values)
        : new Condition.Plain();
  }

  static @Nullable Property property(ParserRuleContext part) {
    Expression2Context postfixed = Trees.only(part, Expression2Context.class);
    if (postfixed == null) {
      return null;
    }
    VariableContext owner = postfixed.expression1().variable();
    if (owner != null
        && postfixed.postFix().size() == 1
        && postfixed.postFix(0) instanceof PropertyPostfixContext key) {
      return new Property(ParseTree.name(owner), ParseTree.name(key.property().propertyKeyName()));
    }
    FunctionInvocationContext call = Trees.only(postfixed, FunctionInvocationContext.class);
    VariableContext identified =
        call != null
                && Trees.function(call).matches("id|elementid")
                && call.functionArgument().size() == 1
            ? Trees.only(call.functionArgument(0), VariableContext.class)
            : null;
    return identified == null ? null : new Property(ParseTree.name(identified), null);
  }

  /// Reads `(a)-[:T]-(b)`, also after NOT and in EXISTS.
  private Condition.@Nullable Probe probe(Expression9Context condition) {
    Expression1Context atom = Trees.only(condition.expression8(), Expression1Context.class);
    if (atom == null) {
      return null;
    }
    ExistsExpressionContext exists = atom.existsExpression();
    ParserRuleContext path = atom.patternExpression();
    if (exists != null && exists.getChildCount() == 4 && exists.patternList() != null) {
      PatternContext only = Trees.only(exists.patternList(), PatternContext.class);
      path = only == null ? null : MatchReader.chain(only);
    }
    if (path == null) {
      return null;
    }
    List<NodePatternContext> nodes = Trees.find(path, NodePatternContext.class);
    if (nodes.size() != 2) {
      return null;
    }
    RelationshipPatternContext hop = Trees.find(path, RelationshipPatternContext.class).getFirst();
    int start = bareNode(nodes.getFirst(), elements);
    int end = bareNode(nodes.getLast(), elements);
    if (start < 0
        || end < 0
        || hop.variable() != null
        || hop.pathLength() != null
        || hop.properties() != null
        || Trees.has(hop, ExpressionContext.class)) {
      return null;
    }
    Way way = MatchReader.way(hop);
    return way == null
        ? null
        : new Condition.Probe(start, end, way, condition.NOT().size() % 2 == 1);
  }

  /// The number of the node that a pattern names, if it says nothing else, and otherwise -1.
  static int bareNode(NodePatternContext node, Map<String, Integer> elements) {
    int bit =
        node.variable() != null && node.getChildCount() == 3
            ? elements.getOrDefault(ParseTree.name(node.variable()), -1)
            : -1;
    return bit < Pattern.MOST ? bit : -1;
  }
}
