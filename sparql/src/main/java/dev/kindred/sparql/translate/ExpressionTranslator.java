package dev.kindred.sparql.translate;

import dev.kindred.algebra.Constant;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.Expressions;
import dev.kindred.algebra.Operand;
import dev.kindred.algebra.Plan;
import dev.kindred.algebra.Scope;
import dev.kindred.algebra.Variable;
import dev.kindred.sparql.function.BlankNodes;
import dev.kindred.sparql.function.Host;
import dev.kindred.sparql.function.HostFunction;
import dev.kindred.sparql.function.JenaFunction;
import dev.kindred.sparql.function.Library;
import dev.kindred.sparql.function.RegularExpression;
import dev.kindred.sparql.function.ValueComparison;
import dev.kindred.store.term.Term;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.jena.sparql.algebra.Op;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.E_Bound;
import org.apache.jena.sparql.expr.E_Exists;
import org.apache.jena.sparql.expr.E_LogicalAnd;
import org.apache.jena.sparql.expr.E_LogicalNot;
import org.apache.jena.sparql.expr.E_LogicalOr;
import org.apache.jena.sparql.expr.E_NotExists;
import org.apache.jena.sparql.expr.E_NotOneOf;
import org.apache.jena.sparql.expr.E_OneOf;
import org.apache.jena.sparql.expr.E_OneOfBase;
import org.apache.jena.sparql.expr.E_Regex;
import org.apache.jena.sparql.expr.E_SameTerm;
import org.apache.jena.sparql.expr.E_StrContains;
import org.apache.jena.sparql.expr.E_StrEndsWith;
import org.apache.jena.sparql.expr.E_StrStartsWith;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprAggregator;
import org.apache.jena.sparql.expr.ExprFunction2;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.ExprTripleTerm;
import org.apache.jena.sparql.expr.ExprVar;
import org.jspecify.annotations.Nullable;

/// Translates expressions: to the forms that the engine answers from ids where one is exact, and
/// otherwise to one call that evaluates the largest tree that Jena can.
final class ExpressionTranslator {
  private final Names names;
  private final Function<Op, Plan> patterns;

  /// The variable that tells solutions apart for `BNODE(label)`, if there is one.
  private final @Nullable Variable solution;

  private final @Nullable Host host;
  private final Scope scope;

  ExpressionTranslator(
      Names names,
      Function<Op, Plan> patterns,
      @Nullable Variable solution,
      @Nullable Host host,
      Scope scope) {
    this.host = host;
    this.scope = scope;
    this.names = names;
    this.patterns = patterns;
    this.solution = solution;
  }

  Expression conditions(@Nullable ExprList all) {
    return all == null
        ? Constant.TRUE
        : Expressions.allOf(all.getList().stream().map(this::condition).toList());
  }

  Expression value(Expr expression) {
    return operand(expression)
        .<Expression>map(each -> each)
        .or(() -> test(expression))
        .orElseGet(() -> call(expression, false));
  }

  private Expression condition(Expr expression) {
    return test(expression).orElseGet(() -> call(expression, true));
  }

  private Optional<Operand> operand(Expr expression) {
    if (expression instanceof ExprAggregator aggregate) {
      return Optional.of(names.of(aggregate.getVar()));
    }
    if (expression instanceof ExprTripleTerm triple) {
      return triple.getNode().isConcrete()
          ? Optional.of(names.operand(triple.getNode()))
          : Optional.empty();
    }
    if (expression.isVariable()) {
      return Optional.of(names.of(expression.asVar()));
    }
    return expression.isConstant()
        ? Optional.of(names.operand(expression.getConstant().asNode()))
        : Optional.empty();
  }

  /// The expression as one of the engine's own tests, if it is one.
  private Optional<Expression> test(Expr expression) {
    return switch (expression) {
      case E_LogicalAnd and -> Optional.of(new Expression.And(chain(and)));
      case E_LogicalOr or -> Optional.of(new Expression.Or(chain(or)));
      case E_LogicalNot not -> Optional.of(new Expression.Not(condition(not.getArg())));
      case E_Bound bound when bound.getArg().isVariable() ->
          Optional.of(new Expression.Bound(names.of(bound.getArg().asVar())));
      case E_Exists exists ->
          Optional.of(new Expression.Exists(patterns.apply(exists.getGraphPattern())));
      case E_NotExists exists ->
          Optional.of(
              new Expression.Not(new Expression.Exists(patterns.apply(exists.getGraphPattern()))));
      case E_SameTerm same -> between(same.getArg1(), same.getArg2(), Expression.SameTerm::new);
      case E_OneOf in -> anyEqual(in);
      case E_NotOneOf in -> anyEqual(in).map(Expression.Not::new);
      case E_StrStartsWith test -> text(test, Expression.Place.START);
      case E_StrContains test -> text(test, Expression.Place.ANYWHERE);
      case E_StrEndsWith test -> text(test, Expression.Place.END);
      case E_Regex regex when regex.getArg(1).isVariable() ->
          RegularExpression.ofConstants(regex.getArgs().subList(1, regex.numArgs()))
              .map(test -> new Expression.Call(test, List.of(names.of(regex.getArg(1).asVar()))));
      case ExprFunction2 binary ->
          ValueComparison.of(binary)
              .flatMap(function -> between(binary.getArg1(), binary.getArg2(), function::between));
      default -> Optional.empty();
    };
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

  private Optional<Expression> between(
      Expr left, Expr right, BiFunction<Operand, Operand, Expression> maker) {
    return operand(left).flatMap(first -> operand(right).map(second -> maker.apply(first, second)));
  }

  private Optional<Expression> anyEqual(E_OneOfBase in) {
    ValueComparison equal = new ValueComparison(Expression.Comparison.EQUAL);
    List<Expression> tests =
        in.getRHS().getList().stream()
            .flatMap(each -> between(in.getLHS(), each, equal::between).stream())
            .toList();
    return tests.size() == in.getRHS().size() && !tests.isEmpty()
        ? Optional.of(new Expression.Or(tests))
        : Optional.empty();
  }

  private Optional<Expression> text(ExprFunction2 test, Expression.Place place) {
    return operand(test.getArg1()).orElse(null) instanceof Variable variable
            && operand(test.getArg2()).orElse(null) instanceof Constant(Term.Literal text)
            && text.isString()
        ? Optional.of(new Expression.TextTest(variable, place, text.lexicalForm()))
        : Optional.empty();
  }

  private Expression call(Expr expression, boolean asCondition) {
    Map<Expression, Var> arguments = new LinkedHashMap<>();
    Function<Expression, Expr> argument =
        value ->
            new ExprVar(
                arguments.computeIfAbsent(value, _ -> Var.alloc("argument" + arguments.size())));
    Library library =
        new Library(() -> argument.apply(solution == null ? BlankNodes.fresh() : solution), host);
    Expr rewritten =
        library.adapt(expression, leaf -> leaf.isConstant() ? leaf : argument.apply(value(leaf)));
    JenaFunction function =
        new JenaFunction(
            rewritten, List.copyOf(arguments.values()), asCondition, library.isDeterministic());
    List<Expression> values = List.copyOf(arguments.keySet());
    return host != null && library.needsHost()
        ? new Expression.Call(
            new HostFunction(function, host, scope), Host.withGraph(values, scope))
        : new Expression.Call(function, values);
  }
}
