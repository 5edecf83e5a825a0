package dev.kindred.server.socket;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The server's threads, lists and logs, which other protocols share with HTTP.
public interface Jobs {
  /// What a worker is to do.
  interface Work {
    /// Does it, and may tell `planner` how to get its plan for the log of slow queries.
    void run(QueryControl control, Consumer<Function<QueryControl, Explanation>> planner);
  }

  /// Queues some work and returns its control, or throws if the queue is full.
  ///
  /// @param holdsTurn whether other writers are waiting for it, so that it must not wait for them
  /// @param onEnd is called once on the worker, with the failure if there is one
  QueryControl submit(
      String text,
      @Nullable Duration timeout,
      boolean holdsTurn,
      Work work,
      Consumer<@Nullable Throwable> onEnd);

  /// Counts and logs a query, a commit or a refusal.
  void report(String client, String request, @Nullable Throwable failure, long nanos);
}
