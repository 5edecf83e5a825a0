package dev.kindred.gremlin.translate.function;

import dev.kindred.algebra.ScalarFunction;
import java.util.List;

/// A function whose result only its arguments and the graph decide.
interface Pure extends ScalarFunction {
  /// What a plan calls it.
  String title();

  @Override
  default boolean isDeterministic() {
    return true;
  }

  @Override
  default boolean mayThrow() {
    return false;
  }

  @Override
  default String describe(List<String> arguments) {
    return title() + "(" + String.join(", ", arguments) + ")";
  }
}
