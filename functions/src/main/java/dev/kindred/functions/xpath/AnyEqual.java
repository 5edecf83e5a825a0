package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// IN: whether the first argument equals any other. An error counts only if none does.
public record AnyEqual() implements ScalarFunction {
  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    evaluation.checkCancelled();
    Term result = Term.FALSE;
    for (int index = 1; index < arguments.length; index++) {
      @Nullable Term[] pair = {arguments[0], arguments[index]};
      Term equal = Builtin.EQUAL.apply(pair, evaluation);
      if (Term.TRUE.equals(equal)) {
        return equal;
      }
      result = equal == null ? null : result;
    }
    return result;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    String items = String.join(", ", arguments.subList(1, arguments.size()));
    return "(" + arguments.getFirst() + " IN (" + items + "))";
  }

  @Override
  public boolean isPortable() {
    return true;
  }
}
