package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// SUBJECT, PREDICATE and OBJECT, in that order.
public enum TriplePart implements ScalarFunction {
  SUBJECT,
  PREDICATE,
  OBJECT;

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    if (!(arguments[0] instanceof Term.TripleTerm triple)) {
      return null;
    }
    return switch (this) {
      case SUBJECT -> triple.subject();
      case PREDICATE -> triple.predicate();
      case OBJECT -> triple.object();
    };
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return name() + "(" + arguments.getFirst() + ")";
  }
}
