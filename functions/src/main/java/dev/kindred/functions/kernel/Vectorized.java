package dev.kindred.functions.kernel;

import dev.kindred.algebra.ScalarFunction;

/// A function that has a [Kernel].
public interface Vectorized extends ScalarFunction {
  /// A kernel for one thread, which may keep state. Making it must be cheap.
  Kernel kernel();
}
