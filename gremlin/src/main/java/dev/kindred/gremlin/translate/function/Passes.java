package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import org.jspecify.annotations.Nullable;

/// Whether its first argument passes the run's test whose number is its second. That is a parameter
/// of the plan, so the planner can prove nothing from one run's test.
public enum Passes implements Pure {
  INSTANCE;

  @Override
  public Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    return Literals.truth(
        arguments[0] instanceof Term value
            && arguments[1] instanceof Term number
            && Context.of(evaluation).test(number).test(value, evaluation));
  }

  @Override
  public String title() {
    return "passes";
  }
}
