package dev.kindred.engine;

import dev.kindred.algebra.Evaluation;
import dev.kindred.store.term.Term;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// The limits of one run of a query, and the handle by which any thread can cancel it.
public final class QueryControl implements Evaluation {
  private volatile Instant now = Instant.now();
  private final long startNanos = System.nanoTime();
  private volatile long timeoutNanos;
  private final long memoryLimit;
  private final AtomicLong charged = new AtomicLong();
  private final AtomicLong chargedByParts = new AtomicLong();
  private final @Nullable QueryControl whole;
  private final @Nullable Thread watched;
  private volatile boolean cancelled;
  private volatile boolean waitingForbidden;
  private volatile @Nullable MemoryPool pool;
  private volatile List<Term> arguments = List.of();
  private volatile @Nullable Object context;
  private volatile Instant transactionStart = now;
  private int joined;

  /// Starts the clock. A null timeout is none.
  public QueryControl(@Nullable Duration timeout, long memoryLimit) {
    this.timeoutNanos = timeout == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    this.memoryLimit = memoryLimit;
    this.whole = null;
    this.watched = null;
  }

  private QueryControl(QueryControl whole, @Nullable Thread watched) {
    this.watched = watched;
    this.timeoutNanos = Long.MAX_VALUE;
    this.memoryLimit = whole.memoryLimit;
    this.whole = whole;
  }

  /// The control of one of several plans that run at once for this query, and under its limits
  /// together. A part has its own arguments and context, and can be cancelled alone.
  ///
  /// @param watched a thread whose interruption cancels it
  public QueryControl part(@Nullable Thread watched) {
    return new QueryControl(whole == null ? this : whole, watched);
  }

  /// No timeout, and the default memory limit.
  public QueryControl() {
    this(null, defaultMemoryLimit());
  }

  /// A quarter of the heap.
  public static long defaultMemoryLimit() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  /// Gives the query's parameters their values, before it runs.
  public void setArguments(List<Term> values) {
    arguments = values;
  }

  @Override
  public List<Term> arguments() {
    return arguments;
  }

  public void setContext(@Nullable Object value) {
    context = value;
  }

  @Override
  public @Nullable Object context() {
    return context;
  }

  /// Lowers the time limit, counted from the start, as a query's own text may ask.
  public synchronized void shorten(Duration timeout) {
    timeoutNanos = Math.min(timeoutNanos, TimeUnit.NANOSECONDS.convert(timeout));
  }

  /// Has the query stop where it would wait for an index, and returns this control.
  public QueryControl withoutWaiting() {
    waitingForbidden = true;
    return this;
  }

  @Override
  public void beforeWaiting() {
    if (whole != null) {
      whole.beforeWaiting();
    }
    if (waitingForbidden) {
      throw new QueryStoppedException(
          QueryStoppedException.Reason.TIMEOUT, "The query would have to wait for an index");
    }
  }

  public void cancel() {
    cancelled = true;
  }

  @Override
  public void checkCancelled() {
    if (whole != null) {
      whole.checkCancelled();
    }
    if (cancelled || (watched != null && watched.isInterrupted())) {
      throw new QueryStoppedException(
          QueryStoppedException.Reason.CANCELLED, "The query was cancelled");
    }
    if (timeoutNanos != Long.MAX_VALUE && System.nanoTime() - startNanos > timeoutNanos) {
      String seconds = BigDecimal.valueOf(timeoutNanos, 9).stripTrailingZeros().toPlainString();
      throw new QueryStoppedException(
          QueryStoppedException.Reason.TIMEOUT,
          "The query ran past its time limit of " + seconds + " s (--timeout)");
    }
  }

  @Override
  public Instant now() {
    return now;
  }

  /// Makes it a part of a query that started at another time, or on another node.
  public void setNow(Instant start) {
    now = start;
  }

  public void setTransactionStart(Instant start) {
    transactionStart = start;
  }

  @Override
  public Instant transactionStart() {
    return transactionStart;
  }

  @Override
  public void charge(long bytes) {
    checkRoom(bytes);
    count(bytes);
  }

  @Override
  public void checkRoom(long bytes) {
    if (bytes <= ownRoom() && bytes > room()) {
      throw new QueryStoppedException(
          QueryStoppedException.Reason.MEMORY,
          "The running queries together need more than their memory limit of half the heap (-Xmx)");
    }
    if (bytes > room()) {
      throw new QueryStoppedException(
          QueryStoppedException.Reason.MEMORY,
          "The query needs more than its memory limit of "
              + (memoryLimit < 1 << 20 ? memoryLimit + " bytes" : (memoryLimit >> 20) + " MiB")
              + " (--query-memory)");
    }
  }

  /// Gives back memory that was charged.
  public void release(long bytes) {
    count(-bytes);
  }

  /// Gives back all that was charged to it, as a part does when it ends.
  public void releaseAll() {
    release(charged.get());
  }

  /// The bytes that can still be charged.
  public long room() {
    MemoryPool shared = pool;
    return shared == null ? ownRoom() : Math.min(ownRoom(), shared.room());
  }

  private long ownRoom() {
    return whole == null ? memoryLimit - charged.get() - chargedByParts.get() : whole.ownRoom();
  }

  private void count(long bytes) {
    charged.addAndGet(bytes);
    if (whole != null) {
      whole.chargedByParts.addAndGet(bytes);
    }
    MemoryPool shared = pool;
    if (shared != null) {
      shared.used().addAndGet(bytes);
    }
  }

  /// Counts further charges against a pool too, and returns what is charged so far.
  long join(MemoryPool shared) {
    joined++;
    pool = shared;
    return charged.get();
  }

  /// Gives back what was charged since [#join].
  void leave(long chargedBefore) {
    release(charged.get() - chargedBefore);
    if (--joined == 0) {
      pool = null;
    }
  }
}
