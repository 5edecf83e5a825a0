package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.functions.xpath.Calls;
import dev.kindred.functions.xpath.Memberships;
import dev.kindred.functions.xpath.OperatorChain;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.function.Keywords;
import dev.kindred.sparql.function.Library;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.Triple;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.expr.E_Bound;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.E_If;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.E_NotOneOf;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_OneOfBase;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.jspecify.annotations.Nullable;

/// Translates an expression to a tree with one call for each function.
final class ExpressionTranslator {
  /// A run of operators that would reach deeper than this becomes one call.
  private static final int MOST_OPERATOR_DEPTH = 48;

  private final Names names;
  private final Function<Op, Plan> patterns;
  private final Library library;

  /// How deep in its tree the expression lies that is being translated.
  private int depth;

  /// `solution` is the variable that tells solutions apart for `BNODE(label)`, if there is one.
  ExpressionTranslator(
      Names names,
      Function<Op, Plan> patterns,
      @Nullable Variable solution,
      @Nullable Host host,
      Scope scope) {
    this.names = names;
    this.patterns = patterns;
    this.library = new Library(solution == null ? Builtin.BNODE.call() : solution, host, scope);
  }

  Expression conditions(@Nullable ExprList all) {
    return all == null
        ? Constant.TRUE
        : Expressions.allOf(all.getList().stream().map(this::condition).toList());
  }

  Expression value(Expr expression) {
    return switch (expression) {
      case ExprAggregator aggregate -> names.of(aggregate.getVar());
      case ExprTripleTerm triple -> term(triple.getNode());
      case E_LogicalAnd and -> Memberships.allOf(chain(and));
      case E_LogicalOr or -> Memberships.anyOf(chain(or));
      case E_LogicalNot not -> new Expression.Not(condition(not.getArg()));
      case E_Bound bound when bound.getArg().isVariable() ->
          new Expression.Bound(names.of(bound.getArg().asVar()));
      // Jena puts a constant there when a program substitutes one for the variable.
      case E_Bound bound when bound.getArg().isConstant() -> Constant.TRUE;
      case E_Exists exists -> new Expression.Exists(patterns.apply(exists.getGraphPattern()));
      case E_NotExists exists ->
          new Expression.Not(new Expression.Exists(patterns.apply(exists.getGraphPattern())));
      case E_OneOf in -> anyEqual(in);
      case E_NotOneOf in -> new Expression.Not(anyEqual(in));
      case E_If choice ->
          Calls.of(
              Builtin.IF,
              condition(choice.getArg1()),
              value(choice.getArg2()),
              value(choice.getArg3()));
      case ExprFunction2 operator when Keywords.arithmetic(operator) != null ->
          arithmetic(operator);
      case ExprFunction function -> library.call(function, values(function.getArgs(), 1));
      default ->
          expression.isVariable()
              ? names.of(expression.asVar())
              : names.operand(expression.getConstant().asNode());
    };
  }

  private Expression condition(Expr expression) {
    Expression value = value(expression);
    return expression instanceof E_Regex ? value : Calls.condition(value);
  }

  /// Translates expressions that will lie some levels further down.
  private List<Expression> values(Iterable<Expr> expressions, int levels) {
    List<Expression> values = new ArrayList<>();
    depth += levels;
    for (Expr expression : expressions) {
      values.add(value(expression));
    }
    depth -= levels;
    return List.copyOf(values);
  }

  private Expression term(Node node) {
    if (!node.isTripleTerm() || node.isConcrete()) {
      return names.operand(node);
    }
    Triple triple = node.getTriple();
    return Builtin.TRIPLE.call(
        term(triple.getSubject()), term(triple.getPredicate()), term(triple.getObject()));
  }

  private List<Expression> chain(ExprFunction2 last) {
    Deque<Expr> operands = new ArrayDeque<>();
    Expr left = last;
    for (; left.getClass() == last.getClass(); left = ((ExprFunction2) left).getArg1()) {
      operands.addFirst(((ExprFunction2) left).getArg2());
    }
    operands.addFirst(left);
    return operands.stream().map(this::condition).toList();
  }

  /// A run such as `a * b + c - d`. The parser nests it to the left, as deep as it is long.
  private Expression arithmetic(ExprFunction2 last) {
    Deque<Builtin> operators = new ArrayDeque<>();
    Deque<Expr> written = new ArrayDeque<>();
    Expr left = last;
    for (Builtin operator; (operator = Keywords.arithmetic(left)) != null; ) {
      operators.addFirst(operator);
      written.addFirst(((ExprFunction2) left).getArg2());
      left = ((ExprFunction2) left).getArg1();
    }
    written.addFirst(left);
    boolean flat = operators.size() > 1 && depth + operators.size() > MOST_OPERATOR_DEPTH;
    List<Expression> operands = values(written, flat ? 1 : operators.size());
    List<ScalarFunction> functions = new ArrayList<>();
    for (Builtin operator : operators) {
      functions.add(library.operator(operator, operands.get(functions.size() + 1)));
    }
    if (flat) {
      return new Expression.Call(new OperatorChain(List.copyOf(functions)), operands);
    }
    Expression result = operands.getFirst();
    for (int index = 0; index < functions.size(); index++) {
      List<Expression> pair = List.of(result, operands.get(index + 1));
      result =
          functions.get(index) instanceof Builtin builtin
              ? Calls.of(builtin, pair)
              : new Expression.Call(functions.get(index), pair);
    }
    return result;
  }

  private Expression anyEqual(E_OneOfBase in) {
    List<Expression> operands = values(in.getArgs(), 1);
    return Memberships.in(operands.getFirst(), operands.subList(1, operands.size()));
  }
}
