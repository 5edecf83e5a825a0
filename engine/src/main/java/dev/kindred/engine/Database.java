package dev.kindred.engine;

import java.util.function.Consumer;

/// Plans and runs statements on one store.
public interface Database extends AutoCloseable {
  /// Runs a statement on the newest snapshot, and returns once `rows` has had every batch. Batches
  /// come one at a time, perhaps from other threads, and a consumer that blocks holds the query up.
  /// What the consumer throws stops the query and is thrown from here.
  void run(Statement statement, QueryControl control, Consumer<Rows> rows);

  /// The predicted time of the statement's remembered plan, or [Long#MAX_VALUE] if it has no
  /// current plan or may wait on something outside the store. It never plans and never blocks.
  long predictedNanos(Statement statement);

  @Override
  void close();
}
