package dev.kindred.server.bolt;

import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.server.socket.Account;
import dev.kindred.store.KindredException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A statement's result, between the thread that runs it and the event loop that sends it. Rows
/// pass in batches, already encoded.
final class Cursor implements Results {
  /// How far a read may run ahead of its client.
  static final int AHEAD_BYTES = 1 << 20;

  private static final int BATCH_BYTES = 32 << 10;
  private static final int BATCH_ROWS = 1000;
  private static final long POLL_MILLIS = 20;

  /// What a statement does when it is far ahead of its client.
  enum Pace {
    /// It gives up, since it is on the event loop.
    GIVE_UP,
    /// It waits.
    WAIT,
    /// It runs on within the memory limit, since something is waiting for its end.
    RUN_ON,
    /// It runs on whatever the memory, since it has been committed and must not seem to fail.
    COMMITTED
  }

  final long startNanos = System.nanoTime();
  private final Dialect dialect;
  private final Account account;
  private final Runnable wake;

  // The batch being filled, which only the statement's thread sees.
  private Packer packer;
  private int[] ends = new int[8];
  private int rows;

  private final Deque<Batch> batches = new ArrayDeque<>();
  private long heldBytes;
  private Pace pace = Pace.RUN_ON;
  private @Nullable QueryControl control;
  private boolean mayStopEarly;
  private boolean hasHadRows;
  private volatile boolean discarding;
  private boolean ended;
  private volatile @Nullable List<String> columns;
  private volatile Summary summary = Summary.READ;
  private volatile @Nullable Map<String, @Nullable Object> relayed;
  private @Nullable Throwable failure;

  /// Encoded rows, of which the first `taken` have gone.
  private static final class Batch {
    final byte[] bytes;
    final int[] ends;
    final int rows;
    int taken;

    Batch(byte[] bytes, int[] ends, int rows) {
      this.bytes = bytes;
      this.ends = ends;
      this.rows = rows;
    }

    int start(int row) {
      return row == 0 ? 0 : ends[row - 1];
    }
  }

  /// A cursor that calls `wake` when a worker has something new for the event loop.
  Cursor(Dialect dialect, Account account, Runnable wake) {
    this.dialect = dialect;
    this.account = account;
    this.wake = wake;
    this.packer = new Packer(dialect, 256);
  }

  /// Says how the statement is about to run.
  ///
  /// @param stoppable whether nothing but its rows is lost if it does not run to its end
  synchronized void prepare(QueryControl running, Pace initial, boolean stoppable) {
    control = running;
    pace = initial;
    mayStopEarly = stoppable;
  }

  @Override
  public void start(List<String> names) {
    columns = names;
  }

  @Override
  public void row(List<@Nullable Object> values) {
    if (!discarding) {
      packer.begin(Replies.RECORD, 1).value(values).end();
      rowAdded();
    }
  }

  /// Takes a row as the cluster's writer has sent it.
  void encodedRow(byte[] message) {
    if (!discarding) {
      packer.copy(message, message.length);
      rowAdded();
    }
  }

  private void rowAdded() {
    if (rows == ends.length) {
      ends = Arrays.copyOf(ends, 4 * rows);
    }
    ends[rows++] = packer.length();
    if (rows == BATCH_ROWS || packer.length() >= BATCH_BYTES) {
      int capacity = Math.min(packer.length(), BATCH_BYTES) + 1024;
      handOver();
      packer = new Packer(dialect, capacity);
      ends = new int[ends.length];
      keepPace();
    }
  }

  @Override
  public void finish(Summary given) {
    summary = given;
  }

  /// Takes what the cluster's writer has said of the statement, in place of a summary.
  void finishAs(Map<String, @Nullable Object> metadata) {
    relayed = metadata;
  }

  private synchronized void handOver() {
    if (rows > 0 && !discarding) {
      batches.add(new Batch(packer.bytes(), ends, rows));
      hold(packer.bytes().length);
      hasHadRows = true;
    }
    rows = 0;
  }

  private synchronized void keepPace() {
    if (pace != Pace.GIVE_UP) {
      wake.run();
    } else if (heldBytes > AHEAD_BYTES) {
      throw new KindredException("The result is too long for the event loop");
    }
    while (pace == Pace.WAIT && heldBytes > AHEAD_BYTES) {
      Objects.requireNonNull(control).checkCancelled();
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new KindredException("Interrupted while waiting for the client", e);
      }
    }
    if (pace != Pace.COMMITTED && !account.hasRoom(0)) {
      throw new StatusException(
          StatusCodes.OUT_OF_MEMORY,
          "The rows that have not been read need more than their memory limit (--query-memory)");
    }
  }

  /// Whether the statement was only stopped because the rest of its rows were discarded.
  synchronized boolean wasStoppedEarly(Throwable thrown) {
    return discarding
        && mayStopEarly
        && thrown instanceof QueryStoppedException stopped
        && stopped.reason() == QueryStoppedException.Reason.CANCELLED;
  }

  /// Comes last from the statement's thread.
  synchronized void end(@Nullable Throwable thrown) {
    handOver();
    ended = true;
    if (failure == null) {
      failure = thrown;
    }
  }

  /// Whether there are rows to send, or will be no more.
  synchronized boolean hasBegun() {
    return hasHadRows || isSettled();
  }

  /// Whether it is known how the statement has ended.
  synchronized boolean isSettled() {
    return ended || failure != null;
  }

  synchronized boolean isExhausted() {
    return isSettled() && batches.isEmpty();
  }

  @Nullable List<String> columns() {
    return columns;
  }

  /// What the last reply says of the statement, to which the caller may add.
  Map<String, @Nullable Object> description() {
    Map<String, @Nullable Object> given = relayed;
    return given == null ? Replies.describe(summary) : given;
  }

  synchronized @Nullable Throwable failure() {
    return failure;
  }

  /// Takes at most `wanted` rows of the first batch, sends them unless `replies` is null, and
  /// returns their number.
  int take(long wanted, @Nullable Replies replies) {
    Batch batch;
    int first;
    synchronized (this) {
      batch = batches.peek();
      if (batch == null) {
        return 0;
      }
      first = batch.taken;
      batch.taken += (int) Math.min(wanted, batch.rows - first);
      if (batch.taken == batch.rows) {
        batches.remove();
        hold(-batch.bytes.length);
        notifyAll();
      }
    }
    if (replies != null) {
      replies.add(batch.bytes, batch.start(first), batch.start(batch.taken) - batch.start(first));
    }
    return batch.taken - first;
  }

  /// Has the statement run to its end without waiting for its client.
  synchronized void runOn() {
    if (pace == Pace.WAIT) {
      pace = Pace.RUN_ON;
      notifyAll();
    }
  }

  /// Drops the rows that are here and those to come, and stops a statement that has no other use.
  synchronized void discard() {
    discarding = true;
    batches.clear();
    hold(-heldBytes);
    if (mayStopEarly && control != null) {
      control.cancel();
    }
    notifyAll();
  }

  /// Drops the rows, so that whoever asks for them hears why.
  synchronized void abandon(Throwable reason) {
    if (failure == null) {
      failure = reason;
    }
    discard();
  }

  private void hold(long bytes) {
    heldBytes += bytes;
    account.add(bytes);
  }

  /// Whether its statement commits before it gives a row.
  synchronized boolean commitsFirst() {
    return pace == Pace.COMMITTED;
  }
}
