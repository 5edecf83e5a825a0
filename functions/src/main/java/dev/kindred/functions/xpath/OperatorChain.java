package dev.kindred.functions.xpath;

import dev.kindred.algebra.Evaluation;
import dev.kindred.algebra.ScalarFunction;
import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A run of operators such as `a + b - c`, computed from the left in one call. As a tree, a long
/// run would be too deep for the stack of whatever walks it.
///
/// @param operators one fewer than the arguments
public record OperatorChain(List<ScalarFunction> operators) implements ScalarFunction {
  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    evaluation.checkCancelled();
    Term result = arguments[0];
    for (int index = 1; result != null && index < arguments.length; index++) {
      @Nullable Term[] pair = {result, arguments[index]};
      result = operators.get(index - 1).apply(pair, evaluation);
    }
    return result;
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    StringBuilder text = new StringBuilder("(".repeat(operators.size()));
    text.append(arguments.getFirst());
    for (int index = 1; index < arguments.size(); index++) {
      // With nothing on its left, an operator shows as an opening bracket and then the rest.
      String step = operators.get(index - 1).describe(List.of("", arguments.get(index)));
      text.append(step, 1, step.length());
    }
    return text.toString();
  }

  @Override
  public boolean isPortable() {
    return operators.stream().allMatch(ScalarFunction::isPortable);
  }
}
