package dev.kindred.sparql.embedded;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.store.KindredException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.jena.query.QueryCancelledException;
import org.apache.jena.query.QueryExecException;
import org.apache.jena.sparql.JenaTransactionException;
import org.apache.jena.sparql.engine.binding.Binding;
import org.jspecify.annotations.Nullable;

/// Carries one query's rows from the engine, which pushes them, to Jena, which pulls. The query
/// starts on a virtual thread when the first row is wanted, and runs at most a few batches ahead.
/// Calls to the program's own code travel the same way, and the reader makes them.
final class RowChannel {
  private static final long POLL_MILLIS = 20;

  /// How long each side spins during a call, since waking a thread costs more than most calls.
  private static final long SPIN_NANOS = 10_000;

  private final QueryControl control = new QueryControl();
  private final BlockingQueue<Message> messages = new ArrayBlockingQueue<>(2);
  private final BooleanSupplier cancelled;
  private final Lease lease;
  private final Set<RowChannel> running;
  private volatile @Nullable Throwable failure;
  private volatile @Nullable String stopped;
  private volatile Iterator<Binding> batch = Collections.emptyIterator();

  /// The reader, while it makes a call.
  private volatile @Nullable Thread calling;

  private @Nullable Runnable query;
  private @Nullable Thread producer;
  private boolean ended;

  private sealed interface Message {}

  /// An empty batch is the last.
  private record Batch(List<Binding> rows) implements Message {}

  private record Call(FutureTask<?> task) implements Message {}

  /// A channel that closes the lease when its query ends, and is in `running` until it is stopped.
  /// The reader gives up once `cancelled` is true.
  RowChannel(Lease lease, Set<RowChannel> running, BooleanSupplier cancelled) {
    this.cancelled = cancelled;
    this.lease = lease;
    this.running = running;
    running.add(this);
  }

  QueryControl control() {
    return control;
  }

  /// Sets what will run, and [#put] its rows.
  synchronized void prepare(Runnable run) {
    query = run;
  }

  private synchronized void start() {
    Runnable run = query;
    query = null;
    if (run != null) {
      producer = Thread.startVirtualThread(() -> produce(run));
    }
  }

  private void produce(Runnable run) {
    try {
      try (lease) {
        run.run();
      }
      send(new Batch(List.of()));
    } catch (RuntimeException | Error e) {
      failure = e;
      boolean _ = messages.offer(new Batch(List.of()));
    }
  }

  void put(List<Binding> rows) {
    if (!rows.isEmpty()) {
      send(new Batch(rows));
    }
  }

  /// Has the reader run some code, and waits for its result.
  <T> T call(Supplier<T> code) {
    if (Thread.currentThread().equals(calling)) {
      checkCancelled();
      return code.get();
    }
    FutureTask<T> task = new FutureTask<>(code::get);
    send(new Call(task));
    spinUntil(task::isDone);
    while (true) {
      control.checkCancelled();
      try {
        return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException | CancellationException _) {
        control.checkCancelled();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException thrown ? thrown : new QueryExecException(e);
      } catch (InterruptedException e) {
        throw new IllegalStateException("A query's own thread was interrupted", e);
      }
    }
  }

  /// Throws if the query has been stopped, by Jena or otherwise.
  void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      control.cancel();
    }
    control.checkCancelled();
  }

  private void send(Message message) {
    try {
      do {
        control.checkCancelled();
      } while (!messages.offer(message, 1, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      throw new IllegalStateException("A query's own thread was interrupted", e);
    }
  }

  private static void spinUntil(BooleanSupplier done) {
    long start = System.nanoTime();
    while (!done.getAsBoolean() && System.nanoTime() - start < SPIN_NANOS) {
      Thread.onSpinWait();
    }
  }

  /// Waits for a row, or for the end.
  boolean hasNext() {
    while (!batch.hasNext() && !ended) {
      if (stopped != null) {
        throw new JenaTransactionException(stopped);
      }
      start();
      Message message = poll();
      if (cancelled.getAsBoolean()) {
        control.cancel();
        throw new QueryCancelledException();
      }
      Throwable thrown = failure;
      if (thrown != null && stopped == null) {
        throw forJena(thrown);
      }
      switch (message) {
        case Batch(List<Binding> rows) when stopped == null -> {
          ended = rows.isEmpty();
          batch = rows.iterator();
        }
        case Call(FutureTask<?> task) -> {
          calling = Thread.currentThread();
          task.run();
          calling = null;
          spinUntil(() -> !messages.isEmpty());
        }
        case null, default -> {}
      }
    }
    return !ended;
  }

  Binding next() {
    return batch.next();
  }

  private @Nullable Message poll() {
    try {
      return messages.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      control.cancel();
      throw new QueryCancelledException();
    }
  }

  /// What Jena or the program has thrown stays as it is.
  private static RuntimeException forJena(Throwable thrown) {
    return switch (thrown) {
      case QueryStoppedException stop
          when stop.reason() == QueryStoppedException.Reason.CANCELLED ->
          new QueryCancelledException();
      case RuntimeException other when !(other instanceof KindredException) -> other;
      default -> new QueryExecException(thrown.getMessage(), thrown);
    };
  }

  /// Drops the rows, and waits for the query to stop, so that it reads nothing afterwards. A reader
  /// that wants more is given the reason.
  synchronized void stop(String reason) {
    if (stopped != null) {
      return;
    }
    stopped = reason;
    query = null;
    control.cancel();
    boolean interrupted = false;
    while (producer != null && producer.isAlive()) {
      if (messages.poll() instanceof Call(FutureTask<?> task)) {
        task.cancel(false);
      }
      try {
        producer.join(1);
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    messages.clear();
    batch = Collections.emptyIterator();
    lease.close();
    running.remove(this);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
