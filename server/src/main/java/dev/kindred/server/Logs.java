package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.server.http.Exchange;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The log of requests and the log of slow queries, with a JSON object on each line. Neither has
/// headers or a URL's parameters, where a secret may be. A disk that cannot keep up loses lines,
/// and never holds up a reply.
final class Logs implements AutoCloseable {
  private static final int MAX_WAITING_LINES = 10_000;
  private static final Duration PLANNING_TIMEOUT = Duration.ofSeconds(1);

  private final Duration slow;
  private final List<PrintStream> files = new ArrayList<>();
  private final @Nullable PrintStream requests;
  private final @Nullable PrintStream slowQueries;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MAX_WAITING_LINES),
          Thread.ofPlatform().name("kindred-log").daemon().factory(),
          new ThreadPoolExecutor.DiscardPolicy());

  Logs(ServerOptions.Logs options) {
    this.slow = options.slow();
    this.requests = open(options.requests());
    this.slowQueries = open(options.slowQueries());
  }

  void request(Exchange exchange, int status, long nanos) {
    if (requests != null) {
      request(exchange.client(), exchange.method().name(), exchange.path(), status, nanos);
    }
  }

  void request(String client, String method, String path, int status, long nanos) {
    if (requests != null) {
      JsonObject line = line(nanos);
      line.addProperty("client", client);
      line.addProperty("method", method);
      line.addProperty("path", path);
      line.addProperty("status", status);
      write(requests, line);
    }
  }

  /// Logs a job that has ended if it was slow, with the plan that its query has now.
  void job(Job job) {
    if (slowQueries == null || job.age().compareTo(slow) < 0) {
      return;
    }
    JsonObject line = line(job.age().toNanos());
    line.addProperty("path", job.route);
    line.addProperty("text", job.excerpt());
    Function<QueryControl, Explanation> planner = job.planner;
    try {
      if (planner != null) {
        line.add(
            "plan",
            JsonParser.parseString(
                planner
                    .apply(new QueryControl(PLANNING_TIMEOUT, QueryControl.defaultMemoryLimit()))
                    .toJson()));
      }
    } catch (KindredException e) {
      line.addProperty("noPlan", e.getMessage());
    }
    write(slowQueries, line);
  }

  private void write(PrintStream log, JsonObject line) {
    writer.execute(() -> log.println(line));
  }

  private static JsonObject line(long nanos) {
    JsonObject line = new JsonObject();
    line.addProperty("time", Instant.now().toString());
    line.addProperty("millis", Math.round(nanos / 1e3) / 1e3);
    return line;
  }

  private @Nullable PrintStream open(@Nullable Path file) {
    if (file == null || file.toString().equals("-")) {
      return file == null ? null : System.err;
    }
    try {
      files.add(
          new PrintStream(
              Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND),
              true,
              UTF_8));
      return files.getLast();
    } catch (IOException e) {
      throw new KindredException("Cannot write the log " + file, e);
    }
  }

  @Override
  public void close() {
    writer.close();
    files.forEach(PrintStream::close);
  }
}
