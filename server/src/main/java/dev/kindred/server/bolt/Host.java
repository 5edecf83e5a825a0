package dev.kindred.server.bolt;

import dev.kindred.cypher.CypherQuery;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The server's threads, lists and logs, which Bolt shares with HTTP.
public interface Host {
  /// What came of trying a read on the event loop.
  enum Attempt {
    NOT_TRIED,
    FAILED,
    ANSWERED
  }

  /// What a worker is to do.
  interface Work {
    /// Does it, and may tell `planner` how to get its plan for the log of slow queries.
    void run(QueryControl control, Consumer<Function<QueryControl, Explanation>> planner);
  }

  /// Calls `run` on this thread under a hard cap, if the read is predicted to be short.
  Attempt tryBriefly(CypherQuery.Planned read, Consumer<QueryControl> run);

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

  /// Counts and logs a statement, a commit or a refusal.
  void report(String client, String request, @Nullable Throwable failure, long nanos);
}
