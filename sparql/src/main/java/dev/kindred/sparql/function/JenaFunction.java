package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.Expression;
import dev.kindred.algebra.JoinKeys;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.sparql.jena.JenaTerms;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import org.apache.jena.graph.Graph;
import org.apache.jena.shared.JenaException;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.core.DatasetGraphFactory;
import org.apache.jena.sparql.core.Var;
import org.apache.jena.sparql.engine.binding.Binding;
import org.apache.jena.sparql.engine.binding.BindingBuilder;
import org.apache.jena.sparql.expr.Expr;
import org.apache.jena.sparql.expr.NodeValue;
import org.apache.jena.sparql.expr.nodevalue.XSDFuncOp;
import org.apache.jena.sparql.function.FunctionEnv;
import org.apache.jena.sparql.util.Context;
import org.apache.jena.sparql.util.ExprUtils;
import org.jspecify.annotations.Nullable;

/// One of Jena's expressions, as a function of its variables.
///
/// @param asCondition whether to give the result's effective boolean value
public record JenaFunction(
    Expr expression, List<Var> parameters, boolean asCondition, boolean isDeterministic)
    implements ScalarFunction {

  /// What Jena's functions see of the running query: no data, and no settings of its own.
  record Environment(Evaluation evaluation) implements FunctionEnv {
    @Override
    public Graph getActiveGraph() {
      return Graph.emptyGraph;
    }

    @Override
    public DatasetGraph getDataset() {
      return DatasetGraphFactory.empty();
    }

    @Override
    public Context getContext() {
      return Context.emptyContext();
    }
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    BindingBuilder binding = Binding.builder();
    for (int index = 0; index < arguments.length; index++) {
      Term argument = arguments[index];
      if (argument != null) {
        binding.add(parameters.get(index), JenaTerms.toNode(argument));
      }
    }
    try {
      NodeValue value = expression.eval(binding.build(), new Environment(evaluation));
      if (asCondition) {
        return XSDFuncOp.effectiveBooleanValue(value) ? Term.TRUE : Term.FALSE;
      }
      return JenaTerms.toTerm(value.asNode());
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
  public boolean ignoresText() {
    return Shortcuts.ignoresText(expression);
  }

  @Override
  public Optional<String> requiredPrefix() {
    return Shortcuts.requiredPrefix(expression);
  }

  @Override
  public Optional<JoinKeys> joinKeys(List<Expression> arguments) {
    return Shortcuts.joinKeys(this, arguments);
  }

  @Override
  public String describe(List<String> arguments) {
    String text = ExprUtils.fmtSPARQL(expression);
    for (int index = arguments.size() - 1; index >= 0; index--) {
      text = text.replace(parameters.get(index).toString(), arguments.get(index));
    }
    return text;
  }
}
