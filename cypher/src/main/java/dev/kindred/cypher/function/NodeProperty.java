package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A function that reads one property of a node, which the engine can mostly do by itself.
public record NodeProperty(ScalarFunction read, Term key) implements ScalarFunction {
  @Override
  public Optional<Term> property() {
    return Optional.of(key);
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    return read.apply(arguments, evaluation);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public boolean isTotal() {
    return read.isTotal();
  }

  @Override
  public String describe(List<String> arguments) {
    return read.describe(arguments);
  }
}
