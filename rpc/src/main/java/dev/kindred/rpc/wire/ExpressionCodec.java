package dev.kindred.rpc.wire;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.TextSearch;
import dev.kindred.algebra.Variable;
import dev.kindred.cypher.column.ColumnFunction;
import dev.kindred.cypher.function.ExprFunction;
import dev.kindred.cypher.function.NodeMembership;
import dev.kindred.cypher.function.TermEquality;
import dev.kindred.functions.regex.RegexFunctions;
import dev.kindred.functions.xpath.AnyEqual;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.OneOf;
import dev.kindred.functions.xpath.OperatorChain;
import dev.kindred.propertygraph.graph.GraphSource;
import java.util.List;
import java.util.stream.Stream;

/// Writes the expressions that [Expressions#isPortable] allows, and reads them on another node.
final class ExpressionCodec {
  private enum Form {
    VARIABLE,
    CONSTANT,
    AND,
    OR,
    NOT,
    BOUND,
    SAME,
    COMPARE,
    TEXT,
    CALL
  }

  private enum FunctionTag {
    BUILTIN,
    ONE_OF,
    ANY_EQUAL,
    CHAIN,
    SEARCH,
    PATTERN,
    SAME_TERM,
    NODE_IN,
    CYPHER
  }

  private ExpressionCodec() {}

  static void write(Expression expression, Encoder out) {
    out.each(Expressions.operands(expression), operand -> write(operand, out));
    switch (expression) {
      case Variable variable -> out.choice(Form.VARIABLE).text(variable.name());
      case Constant constant -> out.choice(Form.CONSTANT).term(constant.term());
      case Expression.And _ -> out.choice(Form.AND);
      case Expression.Or _ -> out.choice(Form.OR);
      case Expression.Not _ -> out.choice(Form.NOT);
      case Expression.Bound _ -> out.choice(Form.BOUND);
      case Expression.SameTerm _ -> out.choice(Form.SAME);
      case Expression.Compare compare ->
          write(compare.function(), out.choice(Form.COMPARE).choice(compare.comparison()));
      case Expression.TextTest test -> out.choice(Form.TEXT).choice(test.place()).text(test.text());
      case Expression.Call call -> write(call.function(), out.choice(Form.CALL));
      case Expression.Exists _ ->
          throw new IllegalArgumentException(expression + " does not migrate");
    }
  }

  /// @param graph where Cypher's functions find the graph
  static Expression read(Decoder in, GraphSource graph) {
    List<Expression> operands = in.each(() -> read(in, graph));
    return switch (in.choice(Form.values())) {
      case VARIABLE -> new Variable(in.text());
      case CONSTANT -> new Constant(in.term().toTerm());
      case AND -> new Expression.And(operands);
      case OR -> new Expression.Or(operands);
      case NOT -> new Expression.Not(operands.getFirst());
      case BOUND -> new Expression.Bound((Variable) operands.getFirst());
      case SAME ->
          new Expression.SameTerm((Operand) operands.getFirst(), (Operand) operands.getLast());
      case COMPARE ->
          new Expression.Compare(
              in.choice(Expression.Comparison.values()),
              (Operand) operands.getFirst(),
              (Operand) operands.getLast(),
              function(in, graph));
      case TEXT ->
          new Expression.TextTest(
              (Variable) operands.getFirst(), in.choice(Expression.Place.values()), in.text());
      case CALL -> new Expression.Call(function(in, graph), operands);
    };
  }

  private static void write(ScalarFunction function, Encoder out) {
    switch (function) {
      case Builtin builtin -> out.choice(FunctionTag.BUILTIN).text(builtin.name());
      case OneOf items ->
          out.choice(FunctionTag.ONE_OF)
              .each(
                  Stream.concat(items.plainItems().stream(), items.valuedItems().stream()).toList(),
                  out::term);
      case AnyEqual _ -> out.choice(FunctionTag.ANY_EQUAL);
      case OperatorChain chain ->
          out.choice(FunctionTag.CHAIN).each(chain.operators(), each -> write(each, out));
      case TextSearch search -> out.choice(FunctionTag.SEARCH).choice(search.place());
      case RegexFunctions.PatternFunction pattern ->
          out.choice(FunctionTag.PATTERN)
              .flag(pattern.replaces())
              .each(pattern.settings(), out::term);
      case TermEquality _ -> out.choice(FunctionTag.SAME_TERM);
      case NodeMembership _ -> out.choice(FunctionTag.NODE_IN);
      case ColumnFunction kernels ->
          CypherCodec.write(kernels.exact(), out.choice(FunctionTag.CYPHER).flag(true));
      case ExprFunction exact ->
          CypherCodec.write(exact, out.choice(FunctionTag.CYPHER).flag(false));
      default -> throw new IllegalArgumentException(function + " does not migrate");
    }
  }

  private static ScalarFunction function(Decoder in, GraphSource graph) {
    return switch (in.choice(FunctionTag.values())) {
      case BUILTIN -> Builtin.valueOf(in.text());
      case ONE_OF -> new OneOf(in.each(() -> in.term().toTerm()));
      case ANY_EQUAL -> new AnyEqual();
      case CHAIN -> new OperatorChain(in.each(() -> function(in, graph)));
      case SEARCH -> new TextSearch(in.choice(Expression.Place.values()));
      case PATTERN -> RegexFunctions.function(in.flag(), in.each(() -> in.term().toTerm()));
      case SAME_TERM -> TermEquality.INSTANCE;
      case NODE_IN -> NodeMembership.INSTANCE;
      case CYPHER ->
          in.flag() ? ColumnFunction.of(CypherCodec.read(in, graph)) : CypherCodec.read(in, graph);
    };
  }
}
