package dev.kindred.gremlin.strategy;

import dev.kindred.engine.QueryControl;
import dev.kindred.gremlin.structure.GraphTransaction;
import java.lang.ref.Cleaner;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalInterruptedException;
import org.jspecify.annotations.Nullable;

/// The rows of a plan that runs on a thread of its own, since the engine pushes and TinkerPop
/// pulls. The plan stays one batch ahead. Its thread ends with the rows, or when the stream is
/// closed, its transaction ends, or nothing refers to it any more.
final class RowStream implements Iterator<Row>, AutoCloseable {
  private static final long STACK_BYTES = 64L << 20;
  private static final Cleaner CLEANER = Cleaner.create();

  private final Handover handover;
  private final Cleaner.Cleanable cleanable;
  private Iterator<Row> batch = Collections.emptyIterator();

  /// @param plan runs under `control`, and gives its rows to a consumer
  RowStream(
      GraphTransaction transaction, QueryControl control, Consumer<Consumer<List<Row>>> plan) {
    this.handover = new Handover(transaction.stops(), control, plan);
    this.cleanable = CLEANER.register(this, handover);
    handover.start();
  }

  @Override
  public boolean hasNext() {
    try {
      if (!batch.hasNext()) {
        batch = handover.take().iterator();
      }
      return batch.hasNext();
    } finally {
      java.lang.ref.Reference.reachabilityFence(this);
    }
  }

  @Override
  public Row next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return batch.next();
  }

  @Override
  public void close() {
    cleanable.clean();
  }

  /// What the two threads share. Running it stops the plan, and waits until that reads no more.
  private static final class Handover implements Runnable {
    private final Set<Runnable> stops;
    private final QueryControl control;
    private final Thread thread;
    private @Nullable List<Row> waiting;
    private @Nullable Throwable failure;
    private boolean isStopped;
    private boolean hasEnded;

    Handover(Set<Runnable> stops, QueryControl control, Consumer<Consumer<List<Row>>> plan) {
      this.stops = stops;
      this.control = control;
      this.thread =
          Thread.ofPlatform()
              .daemon()
              .name("kindred-traversal")
              .stackSize(STACK_BYTES)
              .unstarted(() -> produce(plan));
    }

    void start() {
      stops.add(this);
      thread.start();
    }

    private void produce(Consumer<Consumer<List<Row>>> plan) {
      Throwable thrown = null;
      try {
        plan.accept(this::give);
      } catch (RuntimeException | Error e) {
        thrown = e;
      }
      synchronized (this) {
        failure = thrown;
        hasEnded = true;
        notifyAll();
      }
      stops.remove(this);
    }

    private synchronized void give(List<Row> rows) {
      waiting = rows;
      notifyAll();
      awaitUntil(() -> waiting == null || isStopped);
      control.checkCancelled();
    }

    /// The next batch, or an empty one at the end.
    synchronized List<Row> take() {
      awaitUntil(() -> waiting != null || hasEnded);
      List<Row> rows = waiting;
      waiting = null;
      notifyAll();
      if (rows == null && failure != null) {
        if (isStopped) {
          throw new IllegalStateException("The traversal was closed, or its transaction has ended");
        }
        if (failure instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) failure;
      }
      return rows == null ? List.of() : rows;
    }

    private void awaitUntil(BooleanSupplier condition) {
      try {
        while (!condition.getAsBoolean()) {
          wait();
        }
      } catch (InterruptedException _) {
        control.cancel();
        isStopped = true;
        notifyAll();
        throw new TraversalInterruptedException();
      }
    }

    @Override
    public void run() {
      synchronized (this) {
        control.cancel();
        isStopped = true;
        notifyAll();
      }
      boolean wasInterrupted = false;
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException _) {
          wasInterrupted = true;
        }
      }
      if (wasInterrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
