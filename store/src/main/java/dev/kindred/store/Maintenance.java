package dev.kindred.store;

import dev.kindred.store.delta.DeltaGraph;
import dev.kindred.store.generation.Generation;
import dev.kindred.store.log.Changes;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/// Keeps the delta and the log small, on a thread of its own, while readers and the writer go on.
final class Maintenance implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Maintenance.class.getName());

  /// The delta may grow to this share of the store, since each compaction rewrites all of it.
  private static final int STORE_PER_DELTA = 20;

  private static final int SMALLEST_DELTA = 20_000;
  private static final long SMALLEST_LOG_BYTES = 4 << 20;
  private static final long RETRY_NANOS = 30_000_000_000L;

  /// A commit of so many changes is taken for one of a series, while the next follows within a
  /// second.
  private static final int SMALLEST_BATCH = 1_000;

  private static final long BATCH_GAP_NANOS = 1_000_000_000L;
  private static final long LONGEST_DELAY_NANOS = 60_000_000_000L;

  private final Store store;
  private final Writer writer;
  private @Nullable Thread thread;
  private volatile boolean closing;
  private volatile long notBefore = System.nanoTime();

  /// Until when another batch is expected.
  private volatile long batchesUntil = System.nanoTime();

  /// How long the log was when it last held nothing needless.
  private volatile long shortestLog;

  private static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  Maintenance(Store store, Writer writer) {
    this.store = store;
    this.writer = writer;
  }

  /// Starts whatever a commit of some changes has made worthwhile.
  synchronized void consider(State state, long changes) {
    if (changes >= SMALLEST_BATCH) {
      batchesUntil = System.nanoTime() + BATCH_GAP_NANOS;
    }
    boolean compacts = isWorthCompacting(state.graph());
    boolean shortens = state.log().end() > SMALLEST_LOG_BYTES + 2 * shortestLog;
    if ((compacts || shortens)
        && !closing
        && (thread == null || !thread.isAlive())
        && System.nanoTime() - notBefore >= 0) {
      thread =
          Thread.ofPlatform().name("kindred-compaction").daemon().start(() -> runQuietly(compacts));
    }
  }

  boolean isWorthCompacting(DeltaGraph graph) {
    long allowed =
        Math.min(
            store.options().deltaQuads(),
            Math.max(SMALLEST_DELTA, graph.quadCount() / STORE_PER_DELTA));
    return graph.weight() > allowed
        || 2 * graph.quadCount() + SMALLEST_DELTA < graph.stored().quadCount();
  }

  private void runQuietly(boolean compacts) {
    try {
      if (compacts) {
        awaitEndOfBatches();
        compact(state -> isWorthCompacting(state.graph()));
      } else {
        shortenLog();
      }
    } catch (RuntimeException e) {
      notBefore = System.nanoTime() + RETRY_NANOS;
      LOG.log(
          System.Logger.Level.WARNING,
          "Compaction failed, and will be tried again: " + e.getMessage());
    }
  }

  /// A script that loads in batches would otherwise have the store rewritten after nearly each one.
  private void awaitEndOfBatches() {
    long start = System.nanoTime();
    while (System.nanoTime() - batchesUntil < 0
        && System.nanoTime() - start < LONGEST_DELAY_NANOS
        && store.newest().graph().weight() < store.options().deltaQuads() / 2) {
      LockSupport.parkNanos(BATCH_GAP_NANOS / 100);
    }
  }

  void shortenLog() {
    try {
      writer.takeTurn(this::yieldToOthers);
    } catch (Abandoned _) {
      return;
    }
    try {
      writer.lock();
      writer.replaceLog();
      shortestLog = writer.latest().log().end();
    } finally {
      writer.endTurn();
    }
  }

  /// Builds the next generation from the latest state, and carries over what was committed
  /// meanwhile. It gives up for a load or a large transaction, which builds one anyway.
  void compact(Predicate<State> wanted) {
    try {
      State from;
      Claim claim;
      writer.takeTurn(this::yieldToOthers);
      try {
        writer.lock();
        from = writer.latest();
        claim = writer.claim();
        if (!wanted.test(from)) {
          return;
        }
        writer.building().acquireUninterruptibly();
        // A writer that loses its claim meanwhile may move on to another generation.
        boolean _ = from.generation().retain();
      } finally {
        writer.endTurn();
      }
      try {
        rebuild(from, claim);
      } finally {
        from.generation().release();
        try {
          writer.removeLeftovers();
        } finally {
          writer.building().release();
        }
      }
    } catch (Abandoned _) {
      // The store is as it was.
    }
  }

  private void rebuild(State from, Claim claim) {
    Generation next;
    try (Rebuild rebuild =
        new Rebuild(
            store.folder(),
            claim,
            from.generation(),
            from.graph(),
            store.options().rebuilding().withPhases(_ -> yieldToOthers()))) {
      next = rebuild.build();
    }
    try {
      writer.takeTurn(this::yieldToOthers);
    } catch (RuntimeException e) {
      next.release();
      throw e;
    }
    try {
      State latest = writer.latest();
      if (!writer.has(claim) || !latest.graph().sharesIdsWith(from.graph())) {
        next.release();
        throw new KindredException(
            "Another writer changed " + store.directory() + " during its compaction");
      }
      writer.switchTo(next, Changes.since(from.graph(), latest.graph()), latest.commits(), true);
      shortestLog = 0;
    } finally {
      writer.endTurn();
    }
  }

  private void yieldToOthers() {
    if (closing || writer.building().hasQueuedThreads()) {
      throw new Abandoned();
    }
  }

  @Override
  public void close() {
    closing = true;
    await();
  }

  void await() {
    Thread running;
    synchronized (this) {
      running = thread;
      batchesUntil = System.nanoTime();
    }
    if (running != null) {
      Threads.join(running);
    }
  }
}
