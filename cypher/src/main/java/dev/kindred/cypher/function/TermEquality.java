package dev.kindred.cypher.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.store.term.Term;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// `=` where equal values have the same term, so that the engine can compare ids.
public enum TermEquality implements ScalarFunction {
  INSTANCE;

  @Override
  public Optional<Function<Term, List<@Nullable Term>>> members() {
    return Optional.of(term -> Collections.<@Nullable Term>singletonList(term));
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term left = arguments[0];
    return left == null || arguments[1] == null
        ? null
        : left.equals(arguments[1]) ? Term.TRUE : Term.FALSE;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return "(" + String.join(" = ", arguments) + ")";
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
