package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Whether two values are equal as Java objects.
public enum SameValue implements Pure {
  INSTANCE;

  @Override
  public Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term first = arguments[0];
    Term second = arguments[1];
    return Literals.truth(
        first != null
            && second != null
            && Objects.equals(Literals.toJava(first), Literals.toJava(second)));
  }

  @Override
  public String title() {
    return "equals";
  }
}
