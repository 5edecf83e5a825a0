package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.List;
import org.apache.jena.graph.Graph;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.Unstable;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.ExprUtils;
import org.jspecify.annotations.Nullable;

/// One of Jena's functions, applied to parameters and constants.
public record JenaFunction(Expr expression, List<Var> parameters) implements ScalarFunction {
  private static final DatasetGraph NO_DATA = DatasetGraphFactory.empty();

  /// What Jena's functions see of the running query.
  record Environment(Graph getActiveGraph, DatasetGraph getDataset, Context getContext)
      implements FunctionEnv {}

  /// The result. An error is thrown, as Jena does.
  Term evaluate(@Nullable Term[] arguments, Environment environment) {
    return JenaTerms.toTerm(
        expression.eval(JenaTerms.toBinding(parameters, arguments), environment).asNode());
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    try {
      return evaluate(
          arguments, new Environment(Graph.emptyGraph, NO_DATA, Context.emptyContext()));
    } catch (KindredException e) {
      throw e;
    } catch (JenaException
        | ArithmeticException
        | IllegalArgumentException
        | IndexOutOfBoundsException _) {
      // Jena's functions report an argument outside their domain in all these ways.
      return null;
    }
  }

  @Override
  public boolean isDeterministic() {
    return !(expression instanceof Unstable);
  }

  @Override
  public String describe(List<String> arguments) {
    String text = ExprUtils.fmtSPARQL(expression);
    // From the last, so that no parameter's name is the start of one that remains.
    for (int index = arguments.size() - 1; index >= 0; index--) {
      text = text.replace(parameters.get(index).toString(), arguments.get(index));
    }
    return text;
  }
}
