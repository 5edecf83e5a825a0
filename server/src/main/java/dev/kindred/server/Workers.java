package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.sparql.remote.RemoteRefusedException;
import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// The threads on which everything runs that may take long or block.
final class Workers implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Workers.class.getName());

  /// Jena's parser recurses once for each triple pattern.
  private static final long STACK_BYTES = 256L << 20;

  private final ServerOptions options;
  private final int threads;
  private final ThreadPoolExecutor pool;
  private final AtomicInteger admitted = new AtomicInteger();

  /// A request's work.
  interface Task {
    void run(QueryControl control) throws IOException;
  }

  Workers(ServerOptions options) {
    this.options = options;
    // Far more threads than cores, so that long queries and slow readers do not hold up short ones.
    this.threads = Math.max(64, 4 * Runtime.getRuntime().availableProcessors());
    this.pool =
        new ThreadPoolExecutor(
            0,
            threads,
            1,
            TimeUnit.MINUTES,
            new HandOffQueue(),
            Thread.ofPlatform().name("kindred-query-", 1).daemon().stackSize(STACK_BYTES).factory(),
            (task, executor) -> executor.getQueue().add(task));
  }

  /// The longest that an exchange may take: the server's limit, unless `timeout` asks for less.
  @Nullable Duration timeout(Exchange exchange) {
    String given = exchange.parameters().single("timeout");
    if (given == null || given.isEmpty()) {
      return options.timeout();
    }
    if (!given.matches("\\d{1,9}(\\.\\d{1,9})?") || Double.parseDouble(given) == 0) {
      throw HttpException.badRequest(
          "The parameter 'timeout' takes a positive number of seconds, not '" + given + "'");
    }
    Duration asked = Duration.ofNanos(new BigDecimal(given).movePointRight(9).longValue());
    return options.timeout() == null || asked.compareTo(options.timeout()) < 0
        ? asked
        : options.timeout();
  }

  /// Runs a task, which is cancelled if its client leaves.
  void submit(Exchange exchange, @Nullable Duration timeout, Task task) {
    if (admitted.incrementAndGet() > threads + (long) options.maxWaiting()) {
      admitted.decrementAndGet();
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
      throw new HttpException(
          HttpResponseStatus.SERVICE_UNAVAILABLE,
          "More than the limit of "
              + options.maxWaiting()
              + " queries are waiting (--max-waiting)");
    }
    QueryControl control = new QueryControl(timeout, options.queryMemory());
    exchange.onDisconnect(control::cancel);
    pool.execute(
        () -> {
          try {
            control.checkCancelled();
            task.run(control);
          } catch (IOException | RuntimeException | Error e) {
            fail(exchange, e);
          } finally {
            admitted.decrementAndGet();
          }
        });
  }

  /// Answers with the status that fits what was thrown.
  static void fail(Exchange exchange, Throwable thrown) {
    HttpResponseStatus status =
        switch (thrown) {
          case HttpException refusal -> refusal.status();
          case QueryStoppedException _, OutOfMemoryError _ ->
              HttpResponseStatus.SERVICE_UNAVAILABLE;
          case RemoteRefusedException _ -> HttpResponseStatus.FORBIDDEN;
          case DiskException _ -> HttpResponseStatus.INSUFFICIENT_STORAGE;
          case KindredException _ -> HttpResponseStatus.BAD_REQUEST;
          default -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
        };
    boolean expected =
        thrown instanceof KindredException
            || thrown instanceof IOException
            || thrown instanceof UncheckedIOException;
    if (!expected) {
      LOG.log(System.Logger.Level.ERROR, "A request to " + exchange.path() + " failed", thrown);
    }
    exchange.fail(
        status,
        thrown,
        thrown instanceof KindredException
            ? String.valueOf(thrown.getMessage())
            : thrown.toString());
  }

  @Override
  public void close() {
    pool.close();
  }

  /// Gives a task to an idle thread, which keeps the same few threads warm. With none idle it
  /// refuses, so the pool starts another; only at the pool's limit is a task added to wait.
  private static final class HandOffQueue extends LinkedTransferQueue<Runnable> {
    private static final long serialVersionUID = 1;

    @Override
    public boolean offer(Runnable task) {
      return tryTransfer(task);
    }
  }
}
