package dev.kindred.server;

import dev.kindred.costmodel.Work;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.bolt.Host;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.store.KindredException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Gives Bolt the workers, the short path, the counts and the logs that HTTP has.
///
/// @param onUse hears that a user has come
record BoltHost(Workers workers, ShortPath shortPath, Metrics metrics, Logs logs, Runnable onUse)
    implements Host {
  /// What lists, logs and metrics have in place of a path.
  private static final String ROUTE = "bolt";

  private static final System.Logger LOG = System.getLogger(BoltHost.class.getName());

  @Override
  public Attempt tryBriefly(CypherQuery.Planned read, Consumer<QueryControl> run) {
    if (!shortPath.isWorthTrying(read.statement(), read.predictedNanos())) {
      return Attempt.NOT_TRIED;
    }
    return shortPath.attempt(ShortPath.TIMEOUT, read.borrowsPlan() ? null : read.statement(), run)
        ? Attempt.ANSWERED
        : Attempt.FAILED;
  }

  @Override
  public QueryControl submit(
      String text,
      @Nullable Duration timeout,
      boolean holdsTurn,
      Work work,
      Consumer<@Nullable Throwable> onEnd) {
    Job admitted = workers.admit(ROUTE, timeout, text, holdsTurn);
    workers.start(
        admitted,
        holdsTurn,
        job -> {
          work.run(job.control, planner -> job.planner = planner);
          onEnd.accept(null);
        },
        thrown -> onEnd.accept(thrown));
    return admitted.control;
  }

  @Override
  public void report(String client, String request, @Nullable Throwable failure, long nanos) {
    onUse.run();
    if (failure != null && !(failure instanceof KindredException)) {
      LOG.log(System.Logger.Level.ERROR, "A request over Bolt failed", failure);
    }
    int status = failure == null ? 200 : status(StatusCodes.of(failure));
    metrics.count(ROUTE, status, nanos);
    logs.request(client, request, ROUTE, status, nanos);
  }

  /// The nearest status of HTTP, so that one alert serves both protocols.
  private static int status(String code) {
    return switch (code) {
      case StatusCodes.UNAUTHORIZED -> 401;
      case StatusCodes.FORBIDDEN -> 403;
      case StatusCodes.DATABASE_NOT_FOUND -> 404;
      case StatusCodes.TIMED_OUT, StatusCodes.TIMED_OUT_AS_ASKED -> 503;
      default -> code.startsWith("Neo.Client") ? 400 : code.startsWith("Neo.Transient") ? 503 : 500;
    };
  }
}
