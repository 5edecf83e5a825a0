package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.algebra.Scope;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import org.apache.jena.sparql.expr.ExprEvalException;
import org.jspecify.annotations.Nullable;

/// An expression that calls a function from a host's registry. Such a function may read the data,
/// keep state, or throw, so it is called for every row, and what it throws reaches the program.
public record HostFunction(JenaFunction function, Host host, Scope scope)
    implements ScalarFunction {
  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    JenaFunction.Environment environment =
        new JenaFunction.Environment(
            host.activeGraph(scope, arguments), host.dataset(), host.context());
    return host.call(
            () -> {
              try {
                return Optional.of(function.evaluate(arguments, environment));
              } catch (ExprEvalException _) {
                return Optional.<Term>empty();
              }
            })
        .orElse(null);
  }

  @Override
  public void runBatch(Runnable calls) {
    host.run(calls);
  }

  @Override
  public boolean isDeterministic() {
    return false;
  }

  @Override
  public String describe(List<String> arguments) {
    return function.describe(arguments.subList(0, function.parameters().size()));
  }
}
