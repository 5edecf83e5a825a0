package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Rows from outside the store, such as a remote service's.
public interface RowSource {
  /// Gives each row to `rows`, with null where a variable is unbound.
  void read(Evaluation evaluation, Consumer<@Nullable Term[]> rows);

  /// How a plan shows the source.
  String describe();
}
