package dev.kindred.cypher.syntax;

import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.propertygraph.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import kindred.shaded.antlr.v4.runtime.ParserRuleContext;
import kindred.shaded.antlr.v4.runtime.tree.ParseTree;
import kindred.shaded.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.internal.parser.v5.Cypher5Lexer;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.BooleanLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CaseExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CollectExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CountExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.CountStarContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExistsExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression10Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression11Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression1Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression2Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression3Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression7Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression8Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.Expression9Context;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExtendedCaseAlternativeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExtendedCaseExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ExtendedWhenContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.FunctionInvocationContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.IndexPostfixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.KeywordLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LabelPostfixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ListComprehensionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ListItemsPredicateContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ListLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.LiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MapContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MapProjectionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MapProjectionElementContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.MatchModeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NormalFormContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NormalizeFunctionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.NummericLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.OtherLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ParameterContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ParenthesizedExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternComprehensionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PatternListContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PostFixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyKeyNameContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.PropertyPostfixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RangePostfixContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ReduceExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.RegularQueryContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.ShortestPathExpressionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.StringsLiteralContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TrimFunctionContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.TypeContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.VariableContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.WhenEqualsContext;
import org.neo4j.cypher.internal.parser.v5.Cypher5Parser.WhereClauseContext;

/// Makes expressions of the parse tree.
final class ExpressionReader {
  private static final Set<String> AGGREGATES =
      Set.of(
          "count",
          "sum",
          "avg",
          "min",
          "max",
          "collect",
          "stdev",
          "stdevp",
          "percentilecont",
          "percentiledisc");

  /// A name that no query can write.
  private static final String HIDDEN = "";

  private ExpressionReader() {}

  static Expr read(ExpressionContext expression) {
    return level(expression);
  }

  static Expr readOr(@Nullable ExpressionContext expression, Expr otherwise) {
    return expression == null ? otherwise : read(expression);
  }

  static List<Expr> readAll(List<ExpressionContext> expressions) {
    return expressions.stream().map(ExpressionReader::read).toList();
  }

  /// Reads one level of precedence.
  private static Expr level(ParseTree tree) {
    if (tree instanceof Expression1Context atom) {
      return atom(atom);
    }
    if (tree.getChildCount() == 1) {
      return level(tree.getChild(0));
    }
    return switch (tree) {
      case ExpressionContext or -> logic(Operator.OR, or.expression11());
      case Expression11Context xor -> logic(Operator.XOR, xor.expression10());
      case Expression10Context and -> logic(Operator.AND, and.expression9());
      case Expression9Context not -> {
        Expr once = Operator.NOT.of(level(not.expression8()));
        yield not.NOT().size() % 2 == 1 ? once : Operator.NOT.of(once);
      }
      case Expression8Context chain -> comparisons(chain);
      case Expression7Context test -> test(level(test.expression6()), test.comparisonExpression6());
      case Expression3Context signed ->
          signed.MINUS() == null
              ? Operator.MULTIPLY.of(
                  new Expr.Literal(new Value.Whole(1)), level(signed.expression2()))
              : Operator.NEGATE.of(level(signed.expression2()));
      case Expression2Context postfixed -> {
        Expr value = atom(postfixed.expression1());
        for (PostFixContext postfix : postfixed.postFix()) {
          value = postfix(value, postfix);
        }
        yield value;
      }
      default -> {
        Expr value = level(tree.getChild(0));
        for (int place = 1; place < tree.getChildCount(); place += 2) {
          value = operator(tree.getChild(place)).of(value, level(tree.getChild(place + 1)));
        }
        yield value;
      }
    };
  }

  private static Expr logic(Operator operator, List<? extends ParseTree> operands) {
    return new Expr.Operation(operator, operands.stream().map(ExpressionReader::level).toList());
  }

  private static Expr comparisons(Expression8Context chain) {
    List<Expr> operands = chain.expression7().stream().map(ExpressionReader::level).toList();
    List<Expr> links = new ArrayList<>();
    for (int place = 1; place < operands.size(); place++) {
      links.add(
          operator(chain.getChild(2 * place - 1)).of(operands.get(place - 1), operands.get(place)));
    }
    return links.size() == 1 ? links.getFirst() : new Expr.Operation(Operator.AND, links);
  }

  private static Operator operator(ParseTree token) {
    return switch (((TerminalNode) token).getSymbol().getType()) {
      case Cypher5Lexer.EQ -> Operator.EQUAL;
      case Cypher5Lexer.NEQ, Cypher5Lexer.INVALID_NEQ -> Operator.NOT_EQUAL;
      case Cypher5Lexer.LT -> Operator.LESS;
      case Cypher5Lexer.LE -> Operator.LESS_OR_EQUAL;
      case Cypher5Lexer.GT -> Operator.GREATER;
      case Cypher5Lexer.GE -> Operator.GREATER_OR_EQUAL;
      case Cypher5Lexer.PLUS -> Operator.ADD;
      case Cypher5Lexer.MINUS -> Operator.SUBTRACT;
      case Cypher5Lexer.DOUBLEBAR -> Operator.CONCATENATE;
      case Cypher5Lexer.TIMES -> Operator.MULTIPLY;
      case Cypher5Lexer.DIVIDE -> Operator.DIVIDE;
      case Cypher5Lexer.PERCENT -> Operator.MODULO;
      case Cypher5Lexer.POW -> Operator.POWER;
      case Cypher5Lexer.REGEQ -> Operator.MATCHES;
      case Cypher5Lexer.STARTS -> Operator.STARTS_WITH;
      case Cypher5Lexer.ENDS -> Operator.ENDS_WITH;
      case Cypher5Lexer.CONTAINS -> Operator.CONTAINS;
      case Cypher5Lexer.IN -> Operator.IN;
      default -> throw StatementException.unsupported("The operator " + token.getText());
    };
  }

  /// Reads what follows a subject, in a predicate or after the WHEN of a CASE that has a subject.
  private static Expr test(Expr subject, ParserRuleContext test) {
    if (test instanceof WhenEqualsContext equal) {
      return Operator.EQUAL.of(subject, read(equal.expression()));
    }
    TypeContext type = test.getRuleContext(TypeContext.class, 0);
    Expr holds;
    if (type != null) {
      holds = Operator.IS_TYPED.of(subject, new Expr.Literal(TypeReader.read(type)));
    } else if (test.getToken(Cypher5Lexer.NORMALIZED, 0) != null) {
      holds = Operator.IS_NORMALIZED.of(subject, normalForm(test));
    } else if (test.getToken(Cypher5Lexer.NULL, 0) != null) {
      holds = Operator.IS_NULL.of(subject);
    } else {
      holds = operator(test.getChild(0)).of(subject, level(test.children.getLast()));
    }
    return test.getToken(Cypher5Lexer.NOT, 0) == null ? holds : Operator.NOT.of(holds);
  }

  private static Expr normalForm(ParserRuleContext parent) {
    NormalFormContext form = parent.getRuleContext(NormalFormContext.class, 0);
    return Expr.Literal.text(form == null ? "NFC" : form.getText().toUpperCase(Locale.ROOT));
  }

  private static Expr trim(TrimFunctionContext trim) {
    List<Expr> arguments = new ArrayList<>(List.of(read(trim.trimSource)));
    if (trim.trimCharacterString != null) {
      arguments.add(Operator.ONE_CHARACTER.of(read(trim.trimCharacterString)));
    }
    String both = arguments.size() == 1 ? "trim" : "btrim";
    return new Expr.Call(
        trim.LEADING() != null ? "ltrim" : trim.TRAILING() != null ? "rtrim" : both, arguments);
  }

  private static Expr postfix(Expr subject, PostFixContext postfix) {
    return switch (postfix) {
      case PropertyPostfixContext property ->
          Operator.PROPERTY.of(subject, key(property.property().propertyKeyName()));
      case IndexPostfixContext index -> Operator.INDEX.of(subject, read(index.expression()));
      case RangePostfixContext range ->
          Operator.SLICE.of(
              subject,
              readOr(range.fromExp, new Expr.Literal(new Value.Whole(0))),
              readOr(range.toExp, new Expr.Literal(new Value.Whole(Long.MAX_VALUE))));
      default ->
          new Expr.HasLabels(
              subject, PatternReader.labels(((LabelPostfixContext) postfix).labelExpression()));
    };
  }

  static Expr atom(Expression1Context atom) {
    return switch (atom.getChild(0)) {
      case LiteralContext literal -> literal(literal);
      case ParameterContext parameter -> parameter(parameter);
      case VariableContext variable -> new Expr.Name(Tokens.name(variable));
      case ParenthesizedExpressionContext inner -> read(inner.expression());
      case ListLiteralContext list -> new Expr.Operation(Operator.LIST, readAll(list.expression()));
      case MapProjectionContext projection -> projection(projection);
      case CaseExpressionContext choice -> choice(choice);
      case ExtendedCaseExpressionContext choice -> choice(choice);
      case CountStarContext _ -> new Expr.Aggregate("count", false, List.of());
      case FunctionInvocationContext call -> call(call);
      case TrimFunctionContext trim -> trim(trim);
      case NormalizeFunctionContext call ->
          new Expr.Call("normalize", List.of(read(call.expression()), normalForm(call)));
      case ListComprehensionContext list -> {
        String element = Tokens.name(list.variable());
        yield new Expr.Iteration(
            Expr.Iteration.Form.LIST,
            element,
            read(list.expression(0)),
            readOr(list.whereExp, Expr.Literal.TRUE),
            readOr(list.barExp, new Expr.Name(element)));
      }
      case ListItemsPredicateContext test when test.whereExp != null ->
          new Expr.Iteration(
              Expr.Iteration.Form.valueOf(test.start.getText().toUpperCase(Locale.ROOT)),
              Tokens.name(test.variable()),
              read(test.inExp),
              read(test.whereExp),
              Expr.Literal.NULL);
      case ListItemsPredicateContext test ->
          throw Tokens.error(test, test.start.getText() + " needs a WHERE");
      case ReduceExpressionContext reduce ->
          new Expr.Reduce(
              Tokens.name(reduce.variable(0)),
              read(reduce.expression(0)),
              Tokens.name(reduce.variable(1)),
              read(reduce.expression(1)),
              read(reduce.expression(2)));
      case PatternExpressionContext pattern ->
          new Expr.Subquery(
              Expr.Subquery.Form.PATTERN,
              QueryTree.of(
                  new Clause.Match(
                      false,
                      List.of(PatternReader.path(null, pattern.pathPatternNonEmpty())),
                      Expr.Literal.TRUE)));
      case PatternComprehensionContext list ->
          collect(
              PatternReader.path(Tokens.optionalName(list.variable()), list.pathPatternNonEmpty()),
              readOr(list.whereExp, Expr.Literal.TRUE),
              read(list.barExp));
      case ShortestPathExpressionContext shortest -> {
        PathPattern path = PatternReader.shortest(HIDDEN, shortest.shortestPathPattern());
        Expr all = collect(path, Expr.Literal.TRUE, new Expr.Name(HIDDEN));
        yield path.search() == PathPattern.Search.SHORTEST
            ? new Expr.Call("head", List.of(all))
            : all;
      }
      case ExistsExpressionContext exists -> subquery(Expr.Subquery.Form.EXISTS, exists);
      case CountExpressionContext count -> subquery(Expr.Subquery.Form.COUNT, count);
      case CollectExpressionContext collect -> subquery(Expr.Subquery.Form.COLLECT, collect);
      default -> throw Tokens.unsupported(atom, "This form of " + atom.start.getText());
    };
  }

  static Expr parameter(ParameterContext parameter) {
    return new Expr.Parameter(Tokens.name(parameter.parameterName()));
  }

  static Expr key(PropertyKeyNameContext key) {
    return Expr.Literal.text(key.getText().equals("``") ? "" : Tokens.name(key));
  }

  static Expr map(MapContext map) {
    List<Expr> values = readAll(map.expression());
    List<PropertyKeyNameContext> keys = map.propertyKeyName();
    List<Expr> operands = new ArrayList<>();
    for (int place = 0; place < keys.size(); place++) {
      operands.addAll(List.of(key(keys.get(place)), values.get(place)));
    }
    return new Expr.Operation(Operator.MAP, operands);
  }

  private static Expr literal(LiteralContext literal) {
    if (literal instanceof OtherLiteralContext other) {
      return map(other.map());
    }
    return new Expr.Literal(
        switch (literal) {
          case NummericLiteralContext number ->
              Tokens.number(number, number.numberLiteral().DECIMAL_DOUBLE() != null);
          case StringsLiteralContext string -> Tokens.string(string);
          case BooleanLiteralContext truth -> Value.Truth.of(truth.TRUE() != null);
          case KeywordLiteralContext word when word.NULL() == null ->
              new Value.Real(word.NAN() == null ? Double.POSITIVE_INFINITY : Double.NaN);
          default -> Value.Null.NULL;
        });
  }

  private static Expr projection(MapProjectionContext projection) {
    Expr subject = new Expr.Name(Tokens.name(projection.variable()));
    List<Expr> operands = new ArrayList<>(List.of(subject));
    for (MapProjectionElementContext element : projection.mapProjectionElement()) {
      if (element.TIMES() != null) {
        operands.add(1, new Expr.Call("properties", List.of(subject)));
      } else if (element.property() != null) {
        Expr key = key(element.property().propertyKeyName());
        operands.add(Operator.MAP.of(key, Operator.PROPERTY.of(subject, key)));
      } else if (element.variable() != null) {
        String name = Tokens.name(element.variable());
        operands.add(Operator.MAP.of(Expr.Literal.text(name), new Expr.Name(name)));
      } else {
        operands.add(Operator.MAP.of(key(element.propertyKeyName()), read(element.expression())));
      }
    }
    return new Expr.Operation(Operator.PROJECT, operands);
  }

  private static Expr choice(CaseExpressionContext choice) {
    List<Expr> operands = new ArrayList<>();
    choice
        .caseAlternative()
        .forEach(alternative -> operands.addAll(readAll(alternative.expression())));
    operands.add(readOr(choice.expression(), Expr.Literal.NULL));
    return new Expr.Operation(Operator.CASE, operands);
  }

  private static Expr choice(ExtendedCaseExpressionContext choice) {
    Expr subject = read(choice.expression(0));
    boolean onlyValues =
        choice.extendedCaseAlternative().stream()
            .flatMap(alternative -> alternative.extendedWhen().stream())
            .allMatch(WhenEqualsContext.class::isInstance);
    // Each test has its own copy of the subject, unless that could differ from the others.
    boolean named = !onlyValues && subject.varies();
    List<Expr> operands = new ArrayList<>(onlyValues ? List.of(subject) : List.of());
    for (ExtendedCaseAlternativeContext alternative : choice.extendedCaseAlternative()) {
      for (ExtendedWhenContext when : alternative.extendedWhen()) {
        operands.add(
            onlyValues
                ? read(((WhenEqualsContext) when).expression())
                : test(named ? new Expr.Name(HIDDEN) : subject, when));
        operands.add(read(alternative.expression()));
      }
    }
    operands.add(readOr(choice.elseExp, Expr.Literal.NULL));
    Expr chosen = new Expr.Operation(onlyValues ? Operator.SWITCH : Operator.CASE, operands);
    return named
        ? new Expr.Call(
            "head",
            List.of(
                new Expr.Iteration(
                    Expr.Iteration.Form.LIST,
                    HIDDEN,
                    Operator.LIST.of(subject),
                    Expr.Literal.TRUE,
                    chosen)))
        : chosen;
  }

  private static Expr call(FunctionInvocationContext call) {
    String name = call.functionName().getText().toLowerCase(Locale.ROOT);
    List<Expr> arguments =
        call.functionArgument().stream().map(each -> read(each.expression())).toList();
    if (AGGREGATES.contains(name)) {
      if (arguments.size() != (name.startsWith("percentile") ? 2 : 1)) {
        throw Tokens.error(call, name + "() has the wrong number of arguments");
      }
      return new Expr.Aggregate(name, call.DISTINCT() != null, arguments);
    }
    if (call.DISTINCT() != null) {
      throw Tokens.error(call, name + "() does not aggregate, and so takes no DISTINCT");
    }
    if (name.equals("exists") && arguments.size() == 1) {
      return arguments.getFirst() instanceof Expr.Subquery pattern
          ? new Expr.Subquery(Expr.Subquery.Form.EXISTS, pattern.query())
          : Operator.NOT.of(Operator.IS_NULL.of(arguments.getFirst()));
    }
    return new Expr.Call(name, arguments);
  }

  private static Expr collect(PathPattern path, Expr condition, Expr result) {
    return new Expr.Subquery(
        Expr.Subquery.Form.COLLECT,
        QueryTree.of(
            new Clause.Match(false, List.of(path), condition),
            new Clause.Projection(
                true,
                false,
                false,
                List.of(new Clause.Item(HIDDEN, result)),
                List.of(),
                null,
                null,
                Expr.Literal.TRUE)));
  }

  private static Expr subquery(Expr.Subquery.Form form, ParserRuleContext braces) {
    Tokens.refuse(braces.getRuleContext(MatchModeContext.class, 0), "A match mode");
    RegularQueryContext query = braces.getRuleContext(RegularQueryContext.class, 0);
    return new Expr.Subquery(
        form,
        query != null
            ? ClauseReader.query(query, false)
            : QueryTree.of(
                ClauseReader.match(
                    false,
                    braces.getRuleContext(PatternListContext.class, 0),
                    braces.getRuleContext(WhereClauseContext.class, 0))));
  }
}
