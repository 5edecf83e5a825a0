package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.ExprFunctionN;
import org.apache.jena.sparql.expr.ExprList;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.function.FunctionEnv;

/// A function of ours inside one of Jena's expressions.
final class OwnFunction extends ExprFunctionN {
  private final String name;
  private final BiFunction<List<NodeValue>, Evaluation, NodeValue> body;

  OwnFunction(
      String name, List<Expr> arguments, BiFunction<List<NodeValue>, Evaluation, NodeValue> body) {
    super(name, new ExprList(arguments));
    this.name = name;
    this.body = body;
  }

  boolean isNamed(String wanted) {
    return name.equals(wanted);
  }

  @Override
  public NodeValue eval(List<NodeValue> values, FunctionEnv environment) {
    return body.apply(values, ((JenaFunction.Environment) environment).evaluation());
  }

  @Override
  public NodeValue eval(List<NodeValue> values) {
    throw new IllegalStateException(name + " needs a running query");
  }

  @Override
  public Expr copy(ExprList arguments) {
    return new OwnFunction(name, arguments.getList(), body);
  }
}
