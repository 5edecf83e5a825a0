package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.formats.remote.RemoteRefusedException;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.rpc.wire.UnconfirmedWriteException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import dev.kindred.store.StoreBusyException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The threads on which everything runs that may take long or block.
final class Workers implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Workers.class.getName());

  /// Jena's parser recurses once for each triple pattern.
  private static final long STACK_BYTES = 256L << 20;

  private final ServerOptions.Limits limits;
  private final Consumer<Job> onEnd;
  private final int threads;
  private final ThreadPoolExecutor pool;

  /// Where a query has a brief try while all the threads are taken.
  private final ExecutorService express;

  /// For the one transaction that has the store's turn to write.
  private final ExecutorService reserved;

  private final Map<Long, Job> jobs = new ConcurrentHashMap<>();
  private final AtomicLong ids = new AtomicLong();
  private volatile boolean stopping;

  /// A request's work.
  interface Task {
    void run(Job job) throws IOException;
  }

  Workers(ServerOptions.Limits limits, Consumer<Job> onEnd) {
    this.limits = limits;
    this.onEnd = onEnd;
    int cores = Runtime.getRuntime().availableProcessors();
    // Far more threads than cores, so that long queries and slow readers do not hold up short ones.
    this.threads = Math.max(64, 4 * cores);
    ThreadFactory factory =
        Thread.ofPlatform().name("kindred-query-", 1).daemon().stackSize(STACK_BYTES).factory();
    this.pool =
        new ThreadPoolExecutor(
            0,
            threads,
            1,
            TimeUnit.MINUTES,
            new HandOffQueue(),
            factory,
            (task, executor) -> executor.getQueue().add(task));
    this.express = Executors.newFixedThreadPool(2 * cores, factory);
    this.reserved = Executors.newCachedThreadPool(factory);
  }

  private Workers(Workers shared) {
    this.limits = shared.limits;
    this.onEnd = _ -> {};
    this.threads = shared.threads;
    this.pool = shared.pool;
    this.express = shared.express;
    this.reserved = shared.reserved;
  }

  /// The same threads, for jobs that are not listed or logged. The result needs no closing.
  Workers unlisted() {
    return new Workers(this);
  }

  /// The longest that an exchange may take: the server's limit, unless `timeout` asks for less.
  @Nullable Duration timeout(Exchange exchange) {
    String given = exchange.parameters().single("timeout");
    if (given == null || given.isEmpty()) {
      return limits.timeout();
    }
    if (!given.matches("\\d{1,9}(\\.\\d{1,9})?") || Double.parseDouble(given) == 0) {
      throw HttpException.badRequest(
          "The parameter 'timeout' takes a positive number of seconds, not '" + given + "'");
    }
    Duration asked = Duration.ofNanos(new BigDecimal(given).movePointRight(9).longValue());
    return limits.timeout() == null || asked.compareTo(limits.timeout()) < 0
        ? asked
        : limits.timeout();
  }

  /// Runs a task, which is cancelled if its client leaves.
  void submit(Exchange exchange, @Nullable Duration timeout, String text, Task task) {
    submit(exchange, timeout, text, null, task);
  }

  /// As the other `submit`. If the task would have to wait, `briefly` first tries to answer
  /// instead.
  void submit(
      Exchange exchange,
      @Nullable Duration timeout,
      String text,
      @Nullable BooleanSupplier briefly,
      Task task) {
    Job job = admit(exchange, timeout, text, false);
    Consumer<Throwable> onFailure = thrown -> fail(exchange, thrown);
    if (briefly == null || jobs.size() <= threads) {
      start(job, false, task, onFailure);
    } else {
      express.execute(
          () -> {
            if (!run(job, briefly::getAsBoolean, onFailure)) {
              start(job, false, task, onFailure);
            }
          });
    }
  }

  /// As `submit`, for the work of a transaction that stays open. If that `holdsTurn` to write, its
  /// work neither waits nor is refused, since every thread may be waiting for that turn.
  ///
  /// @param onFailure hears of a failure before the client does, even if the task never starts
  void submitInTransaction(
      Exchange exchange,
      @Nullable Duration timeout,
      String text,
      boolean holdsTurn,
      Task task,
      Runnable onFailure) {
    start(
        admit(exchange, timeout, text, holdsTurn),
        holdsTurn,
        task,
        thrown -> {
          onFailure.run();
          fail(exchange, thrown);
        });
  }

  private Job admit(Exchange exchange, @Nullable Duration timeout, String text, boolean holdsTurn) {
    try {
      Job job = admit(exchange.path(), timeout, text, holdsTurn);
      exchange.onDisconnect(job.control::cancel);
      return job;
    } catch (HttpException e) {
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
      throw e;
    }
  }

  /// Lists a job, which the caller must then start, or refuses it.
  Job admit(String route, @Nullable Duration timeout, String text, boolean holdsTurn) {
    if (!holdsTurn && (stopping || jobs.size() >= threads + (long) limits.maxWaiting())) {
      throw new HttpException(
          HttpResponseStatus.SERVICE_UNAVAILABLE,
          stopping
              ? "The server is stopping"
              : "More than the limit of "
                  + limits.maxWaiting()
                  + " queries are waiting (--max-waiting)");
    }
    Job job =
        new Job(
            ids.incrementAndGet(), route, text, new QueryControl(timeout, limits.queryMemory()));
    jobs.put(job.id, job);
    return job;
  }

  void start(Job job, boolean holdsTurn, Task task, Consumer<Throwable> onFailure) {
    (holdsTurn ? reserved : pool)
        .execute(
            () ->
                run(
                    job,
                    () -> {
                      job.running = true;
                      task.run(job);
                      return true;
                    },
                    onFailure));
  }

  /// Does some work that no client waits for, unless it would itself have to wait.
  void ifIdle(Runnable work) {
    if (!stopping && pool.getQueue().isEmpty()) {
      pool.execute(work);
    }
  }

  /// Makes an attempt at a job, and returns whether that ended it.
  private boolean run(Job job, Callable<Boolean> attempt, Consumer<Throwable> onFailure) {
    try {
      job.control.checkCancelled();
      if (!attempt.call()) {
        return false;
      }
    } catch (Exception | Error e) {
      onFailure.accept(e);
    }
    jobs.remove(job.id);
    onEnd.accept(job);
    return true;
  }

  /// The jobs that run or wait, the oldest first.
  List<Job> jobs() {
    return jobs.values().stream().sorted(Comparator.comparingLong(job -> job.id)).toList();
  }

  static HttpResponseStatus status(Throwable thrown) {
    return switch (thrown) {
      case HttpException refusal -> refusal.status();
      case QueryStoppedException _, UnavailableException _, OutOfMemoryError _ ->
          HttpResponseStatus.SERVICE_UNAVAILABLE;
      case RemoteRefusedException _ -> HttpResponseStatus.FORBIDDEN;
      case DiskException _ -> HttpResponseStatus.INSUFFICIENT_STORAGE;
      case DamagedStoreException _, UnconfirmedWriteException _ ->
          HttpResponseStatus.INTERNAL_SERVER_ERROR;
      case StoreBusyException _ -> HttpResponseStatus.CONFLICT;
      case KindredException _ -> HttpResponseStatus.BAD_REQUEST;
      default -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
    };
  }

  /// Answers with the status that fits what was thrown.
  static void fail(Exchange exchange, Throwable thrown) {
    boolean expected =
        thrown instanceof KindredException
            || thrown instanceof IOException
            || thrown instanceof UncheckedIOException;
    if (!expected) {
      LOG.log(System.Logger.Level.ERROR, "A request to " + exchange.path() + " failed", thrown);
    }
    if (thrown instanceof UnavailableException) {
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
    }
    exchange.fail(
        status(thrown),
        thrown,
        thrown instanceof KindredException
            ? String.valueOf(thrown.getMessage())
            : thrown.toString());
  }

  /// Takes no more jobs, gives those under way some time to end, and then cancels them.
  void drain(Duration grace) {
    stopping = true;
    awaitJobs(grace);
    jobs.values().forEach(job -> job.control.cancel());
    awaitJobs(grace);
  }

  private void awaitJobs(Duration longest) {
    long end = System.nanoTime() + longest.toNanos();
    while (!jobs.isEmpty() && System.nanoTime() < end) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  @Override
  public void close() {
    express.close();
    reserved.close();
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
