package dev.kindred.gremlin.request;

import dev.kindred.engine.QueryControl;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.Bytecode;
import org.jspecify.annotations.Nullable;

/// One traversal of a request, with the terminal step that says which of its results are wanted.
///
/// @param amount how many results `next(n)` asks for
/// @param place such as `line 3, column 1`, or empty for bytecode
public record Statement(Source source, Ending ending, long amount, boolean writes, String place) {
  /// Makes a traversal's bytecode for one run.
  @FunctionalInterface
  public interface Source {
    /// The bytecode, which has been checked, with the parameters in their places.
    Bytecode bytecode(Map<String, ? extends @Nullable Object> parameters, QueryControl control);
  }

  /// The terminal steps.
  public enum Ending {
    /// None, `toList()` or `toBulkSet()`.
    ALL,
    /// `toSet()`.
    DISTINCT,
    /// `next()`, for which no result is an error.
    ONE,
    /// `next(n)` or `tryNext()`.
    SOME,
    HAS_NEXT,
    ITERATE,
    EXPLAIN
  }
}
