package dev.kindred.algebra;

import dev.kindred.store.term.Term;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What a front end's functions may ask of the query that is running.
public interface Evaluation {
  /// Throws if the query was cancelled or is out of time. Every long loop calls it.
  void checkCancelled();

  /// Called before a wait for an index. It throws on a thread that must not wait, whose query then
  /// starts again on one that may.
  default void beforeWaiting() {}

  /// When the query started.
  Instant now();

  /// When the transaction that the query is a part of started.
  default Instant transactionStart() {
    return now();
  }

  /// The values of the query's parameters; see [Arguments].
  default List<Term> arguments() {
    return List.of();
  }

  /// What the front end has given this run for its own functions, which outlive any one run.
  default @Nullable Object context() {
    return null;
  }

  /// Charges memory that is held until the query ends, and throws past the query's limit.
  void charge(long bytes);

  /// Throws if a value of this size, held only briefly, would take the query past its limit.
  void checkRoom(long bytes);
}
