package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A function that a front end supplies. Many threads may call it at once.
public interface ScalarFunction {
  /// The result, or null for an error. An argument is null where it is unbound or an error.
  @Nullable Term apply(@Nullable Term[] arguments, Evaluation evaluation);

  /// Whether equal arguments give equal results within one run of a query.
  boolean isDeterministic();

  /// Whether it is a comparison that any node of a cluster can make from its operator alone.
  default boolean isPortable() {
    return false;
  }

  /// Whether it never gives null.
  default boolean isTotal() {
    return false;
  }

  /// How a plan shows a call, given how it shows the arguments.
  String describe(List<String> arguments);
}
