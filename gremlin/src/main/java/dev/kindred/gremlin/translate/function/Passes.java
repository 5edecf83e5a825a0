package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Whether its first argument passes the run's test whose number is its second. That is a parameter
/// of the plan, so the planner can prove nothing from one run's test.
public enum Passes implements Pure {
  INSTANCE;

  @Override
  public Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term value = arguments[0];
    Term number = Objects.requireNonNull(arguments[1]);
    return Literals.truth(
        value != null && Context.of(evaluation).test(number).test(value, evaluation));
  }

  @Override
  public String title() {
    return "passes";
  }
}
