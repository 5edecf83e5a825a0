package dev.kindred.server;

import dev.kindred.costmodel.Work;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.socket.Jobs;
import dev.kindred.store.KindredException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/// Gives another protocol the workers, the counts and the logs that HTTP has.
///
/// @param route what lists, logs and metrics have in place of a path
/// @param status gives the nearest status of HTTP, so that one alert serves all protocols
/// @param onUse hears that a user has come
record SocketJobs(
    String route,
    ToIntFunction<Throwable> status,
    Workers workers,
    Metrics metrics,
    Logs logs,
    Runnable onUse)
    implements Jobs {
  private static final System.Logger LOG = System.getLogger(SocketJobs.class.getName());

  @Override
  public QueryControl submit(
      String text,
      @Nullable Duration timeout,
      boolean holdsTurn,
      Work work,
      Consumer<@Nullable Throwable> onEnd) {
    Job admitted = workers.admit(route, timeout, text, holdsTurn);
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
      LOG.log(System.Logger.Level.ERROR, "A request over " + route + " failed", failure);
    }
    int code = failure == null ? 200 : status.applyAsInt(failure);
    metrics.count(route, code, nanos);
    logs.request(client, request, route, code, nanos);
  }
}
