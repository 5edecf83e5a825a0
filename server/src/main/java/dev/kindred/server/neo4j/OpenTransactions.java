package dev.kindred.server.neo4j;

import dev.kindred.cypher.CypherTransaction;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The transactions that stay open between their clients' requests. It rolls back those that are
/// idle for too long, and much sooner one that another writer is waiting for.
public final class OpenTransactions implements AutoCloseable {
  private static final int MAX_OPEN = 100_000;
  private static final long SWEEP_NANOS = 50_000_000;

  private final Duration idle;
  private final Duration idleWriter;
  private final BooleanSupplier writerWaits;
  private final Map<Long, Open<?>> open = new ConcurrentHashMap<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicBoolean sweeping = new AtomicBoolean();
  private volatile boolean closed;

  /// Starts no thread before the first transaction.
  ///
  /// @param idle how long a transaction may go unused
  /// @param idleWriter the same for one that has written, while `writerWaits`
  public OpenTransactions(Duration idle, Duration idleWriter, BooleanSupplier writerWaits) {
    this.idle = idle;
    this.idleWriter = idleWriter;
    this.writerWaits = writerWaits;
  }

  /// Takes charge of a transaction that has just begun, and which is idle until it is acquired.
  ///
  /// @param timeout how long its client lets all of it take, or null
  /// @param onExpiry hears, on another thread, why it was rolled back while it was idle
  public Open<CypherTransaction> add(
      CypherTransaction transaction,
      @Nullable Duration timeout,
      Consumer<StatusException> onExpiry) {
    return add(transaction, transaction::holdsTurn, transaction::close, timeout, onExpiry);
  }

  /// The same in any language, given how to ask whether it has the turn to write and how to end it.
  public <T> Open<T> add(
      T transaction,
      BooleanSupplier hasTurn,
      Runnable rollBack,
      @Nullable Duration timeout,
      Consumer<StatusException> onExpiry) {
    if (open.size() >= MAX_OPEN) {
      throw new StatusException(
          StatusCodes.TOO_MANY, "The limit of " + MAX_OPEN + " open transactions is reached");
    }
    Open<T> added = new Open<>(transaction, hasTurn, rollBack, timeout, onExpiry);
    open.put(added.id, added);
    if (closed) {
      added.close();
      throw stopping();
    }
    if (!sweeping.get() && sweeping.compareAndSet(false, true)) {
      Thread.ofPlatform().name("kindred-transactions").daemon().start(this::sweep);
    }
    return added;
  }

  public int count() {
    return open.size();
  }

  /// How long a transaction may go unused.
  public Duration idleLimit() {
    return idle;
  }

  /// Rolls back every transaction, and one that is in use as soon as it is released.
  @Override
  public void close() {
    closed = true;
    open.values().forEach(each -> each.end(stopping()));
  }

  private void sweep() {
    while (!closed) {
      LockSupport.parkNanos(SWEEP_NANOS);
      for (Open<?> each : open.values()) {
        StatusException reason = each.expire();
        if (reason != null) {
          each.onExpiry.accept(reason);
        }
      }
    }
  }

  private static StatusException stopping() {
    return new StatusException(StatusCodes.UNAVAILABLE, "The server is stopping");
  }

  /// A time as messages give it.
  public static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
  }

  /// An open transaction, which any thread may use between [#acquire] and [#release].
  public final class Open<T> implements AutoCloseable {
    private final long id = ids.incrementAndGet();
    private final long startNanos = System.nanoTime();
    private final T transaction;
    private final BooleanSupplier hasTurn;
    private final Runnable rollBack;
    private final @Nullable Duration timeout;
    private final Consumer<StatusException> onExpiry;
    private long idleSince = startNanos;

    /// How long it has been idle, in all, since another writer began to wait.
    private long heldUpNanos;

    private boolean inUse;
    private boolean holdsTurn;
    private @Nullable StatusException ended;

    private Open(
        T transaction,
        BooleanSupplier hasTurn,
        Runnable rollBack,
        @Nullable Duration timeout,
        Consumer<StatusException> onExpiry) {
      this.transaction = transaction;
      this.hasTurn = hasTurn;
      this.rollBack = rollBack;
      this.timeout = timeout;
      this.onExpiry = onExpiry;
    }

    /// Stops the idle clock, or throws why the transaction cannot be used. Call it before the work
    /// is queued, since waiting for a thread is not the client's idling.
    public synchronized T acquire() {
      if (ended == null && isOverdue()) {
        end(overdue());
      }
      if (ended != null) {
        throw ended;
      }
      if (inUse) {
        throw new StatusException(StatusCodes.IN_USE, "Another request is using the transaction");
      }
      inUse = true;
      return transaction;
    }

    /// Starts the idle clock again.
    public synchronized void release() {
      inUse = false;
      idleSince = System.nanoTime();
      if (ended != null) {
        rollBack.run();
      }
      holdsTurn = hasTurn.getAsBoolean();
    }

    /// Notes that its client is at work on it, as by reading rows.
    public synchronized void touch() {
      idleSince = System.nanoTime();
    }

    /// Whether it had the store's turn to write when it was last released. Its work must then not
    /// queue behind that of others, who may all be waiting for the turn.
    public synchronized boolean holdsTurn() {
      return holdsTurn;
    }

    /// What is left of the time that its client has allowed, or null for no limit.
    public @Nullable Duration timeLeft() {
      return timeout == null ? null : timeout.minusNanos(System.nanoTime() - startNanos);
    }

    /// Forgets it, and rolls back what it has not committed: now, or when it is released.
    @Override
    public void close() {
      end(Ended.REASON);
    }

    private synchronized void end(StatusException reason) {
      if (ended == null) {
        ended = reason;
        open.remove(id);
        if (!inUse) {
          rollBack.run();
          holdsTurn = false;
        }
      }
    }

    private synchronized @Nullable StatusException expire() {
      if (inUse || ended != null) {
        return null;
      }
      Duration unused = Duration.ofNanos(System.nanoTime() - idleSince);
      boolean holdsUp = holdsTurn && writerWaits.getAsBoolean();
      heldUpNanos = holdsUp ? heldUpNanos + SWEEP_NANOS : 0;
      if (isOverdue()) {
        end(overdue());
      } else if (unused.compareTo(idle) > 0) {
        end(
            new StatusException(
                StatusCodes.TIMED_OUT,
                "The transaction was rolled back, having been idle for "
                    + seconds(idle)
                    + " (--idle-transaction)"));
      } else if (holdsUp && Math.max(unused.toNanos(), heldUpNanos) > idleWriter.toNanos()) {
        end(
            new StatusException(
                StatusCodes.LOST_TURN,
                "The transaction was rolled back, because another writer was waiting and it had been idle for "
                    + seconds(idleWriter)
                    + " (--idle-writer)"));
      }
      return ended;
    }

    private boolean isOverdue() {
      Duration left = timeLeft();
      return left != null && left.isNegative();
    }

    private StatusException overdue() {
      return new StatusException(
          StatusCodes.TIMED_OUT_AS_ASKED,
          "The transaction was rolled back, having run past the time limit that its client gave");
    }

    /// Made once, since every transaction ends and an exception is slow to make.
    private static final class Ended {
      @SuppressWarnings("StaticAssignmentOfThrowable")
      static final StatusException REASON =
          new StatusException(StatusCodes.TERMINATED, "The transaction has ended");
    }
  }
}
