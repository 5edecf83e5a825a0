package dev.kindred.server;

import dev.kindred.cypher.Summary;
import dev.kindred.cypher.text.JsonResults;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The reply to a request to the Query API.
///
/// @param ending gives its last fields
record CypherReply(
    Exchange exchange,
    String contentType,
    boolean withCounters,
    Function<@Nullable Summary, Map<String, Object>> ending) {

  JsonResults writer(OutputStream stream) {
    return new JsonResults(stream, QueryApi.style(contentType), withCounters, ending);
  }

  /// Streams what some work writes. A failure after the first rows ends JSON Lines with an event,
  /// and is otherwise thrown.
  ///
  /// @param timeLeft how long the client lets the work take, or null
  /// @param onFailure hears of a failure before the client does
  void send(Job job, @Nullable Duration timeLeft, Consumer<JsonResults> work, Runnable onFailure) {
    try (Exchange.Reply reply =
        exchange.stream(HttpResponseStatus.ACCEPTED, contentType, job.control::checkCancelled)) {
      JsonResults results = writer(reply);
      try {
        within(timeLeft, job, () -> work.accept(results));
      } catch (KindredException e) {
        if (!results.canFailAfterRows()) {
          throw e;
        }
        onFailure.run();
        results.fail(StatusCodes.of(e), String.valueOf(e.getMessage()));
      }
      reply.finish();
    }
  }

  /// The client's limit is in the body, which may be read only once the job has its own.
  private static void within(@Nullable Duration timeLeft, Job job, Runnable work) {
    if (timeLeft == null) {
      work.run();
      return;
    }
    CompletableFuture<Boolean> late = new CompletableFuture<>();
    var _ = late.thenAccept(isLate -> cancelIf(isLate, job));
    var _ = late.completeOnTimeout(true, timeLeft.toNanos(), TimeUnit.NANOSECONDS);
    try {
      work.run();
    } catch (QueryStoppedException e) {
      throw late.getNow(false)
          ? new StatusException(
              StatusCodes.TIMED_OUT_AS_ASKED,
              "The transaction ran past the time limit that its client gave (\"maxExecutionTime\")")
          : e;
    } finally {
      late.complete(false);
    }
  }

  private static void cancelIf(boolean isLate, Job job) {
    if (isLate) {
      job.control.cancel();
    }
  }
}
