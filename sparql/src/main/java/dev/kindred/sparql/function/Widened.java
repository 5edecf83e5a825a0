package dev.kindred.sparql.function;

import dev.kindred.algebra.Evaluation;
import dev.kindred.functions.kernel.Kernel;
import dev.kindred.functions.kernel.Kernels;
import dev.kindred.functions.kernel.Vectorized;
import dev.kindred.functions.xpath.Builtin;
import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A standard function that a Jena program expects to take more, such as `+` of two strings. Jena
/// is asked only where the standard has an error.
///
/// @param jenas the same function, with a parameter for each argument that it needs
record Widened(Builtin standard, JenaFunction jenas) implements Vectorized {
  /// The standard's kernel leaves its errors to [#apply].
  @Override
  public Kernel kernel() {
    return Objects.requireNonNullElse(Kernels.of(standard), (_, _) -> {});
  }

  @Override
  public @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation) {
    Term result = standard.apply(arguments, evaluation);
    if (result != null || arguments[0] == null) {
      return result;
    }
    for (Term argument : arguments) {
      if (argument instanceof Term.Literal literal) {
        evaluation.checkRoom(16L * literal.lexicalForm().length());
      }
    }
    return jenas.apply(arguments, evaluation);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  @Override
  public String describe(List<String> arguments) {
    return standard.describe(arguments);
  }
}
