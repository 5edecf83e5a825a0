package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A function of the front end that gives any number of rows. Equal arguments give equal rows, and
/// many threads may call it at once.
public interface TableFunction {
  /// Gives its rows until they are no longer wanted. An argument is null where it is unbound.
  void apply(@Nullable Term[] arguments, Evaluation evaluation, Table rows);

  /// The same function for one thread, if it can work on the ids of its arguments. Those of terms
  /// that the graph lacks lie outside its dictionary.
  default Optional<OnIds> onIds(Evaluation evaluation) {
    return Optional.empty();
  }

  /// About how many rows a call gives.
  double expectedRows();

  /// Whether every row binds every column.
  boolean isTotal();

  /// How a plan shows a call, given how it shows the arguments.
  String describe(List<String> arguments);

  /// A function that needs no term decoded.
  interface OnIds {
    void apply(long[] arguments, Table rows);
  }

  /// Takes the rows of one call. Each row sets each column once.
  interface Table {
    /// Whether anything reads a column. One that is not read need not be set.
    boolean isRead(int column);

    void set(int column, @Nullable Term value);

    /// Sets a column to a term of the graph that the query runs on.
    void setStored(int column, long id);

    /// Ends a row, and returns whether more are wanted.
    boolean emit();

    /// Sends on the rows so far without waiting for a full batch, and returns whether more are
    /// wanted. A function whose rows are costly calls it now and then, so that a limit stops it
    /// soon.
    default boolean flush() {
      return true;
    }
  }
}
