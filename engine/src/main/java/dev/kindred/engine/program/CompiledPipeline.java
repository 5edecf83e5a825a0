package dev.kindred.engine.program;

import dev.kindred.engine.batch.Batch;
import dev.kindred.engine.batch.Output;
import dev.kindred.engine.batch.Run;
import dev.kindred.engine.batch.Sink;
import dev.kindred.engine.batch.Worker;
import dev.kindred.engine.relational.Aggregate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A pipeline that is ready to run. Each thread runs its own `head`, and they feed one `tail`:
/// taking turns, or through an `aggregate` of their own that is merged at the end.
record CompiledPipeline(Stage head, Aggregate.@Nullable Layout aggregate, Stage tail, int threads) {
  /// Runs to the end, with the rows going to the sink that `end` makes.
  void run(Run run, Function<Worker, Sink> end) {
    Worker last = new Worker(run);
    Sink rest = tail.open(last, end.apply(last));
    if (threads == 1) {
      start(last, rest);
      rest.finish();
    } else if (aggregate == null) {
      Sink turns = new Turns(rest, true);
      runHeads(run, _ -> turns);
      rest.finish();
    } else {
      List<Aggregate> parts = Collections.synchronizedList(new ArrayList<>());
      runHeads(
          run,
          worker -> {
            Aggregate part = new Aggregate(new Output(worker, new int[0], rest), aggregate);
            parts.add(part);
            return new Turns(part, false);
          });
      parts.subList(1, parts.size()).forEach(parts.getFirst()::absorb);
      parts.getFirst().finish();
    }
  }

  /// Runs the head on this thread, and on any helper that starts before the work is done.
  private void runHeads(Run run, Function<Worker, Sink> ends) {
    Runnable work =
        () -> {
          try {
            Worker worker = new Worker(run);
            Sink first = head.open(worker, ends.apply(worker));
            start(worker, first);
            first.finish();
          } catch (RuntimeException | Error e) {
            run.fail(e);
          }
        };
    // Each helper takes a permit while it works, so holding them all means that none does or will.
    int helpers = threads - 1;
    Semaphore permits = new Semaphore(helpers);
    for (int helper = 0; helper < helpers; helper++) {
      run.helpers()
          .execute(
              () -> {
                if (permits.tryAcquire()) {
                  work.run();
                  permits.release();
                }
              });
    }
    work.run();
    awaitAll(permits, helpers);
    run.checkFailure();
  }

  /// Spins briefly first: the last morsel usually ends sooner than a parked thread wakes.
  private static void awaitAll(Semaphore permits, int count) {
    long until = System.nanoTime() + 100_000;
    while (permits.availablePermits() < count && System.nanoTime() < until) {
      Thread.onSpinWait();
    }
    permits.acquireUninterruptibly(count);
  }

  private static void start(Worker worker, Sink first) {
    Batch unit = new Batch(worker);
    unit.setSize(1);
    first.accept(unit);
  }

  /// The end of a head, which leaves finishing to whoever waits for all the heads.
  private static final class Turns implements Sink {
    private final Sink next;
    private final boolean shared;
    private boolean wantsMore = true;

    Turns(Sink next, boolean shared) {
      this.next = next;
      this.shared = shared;
    }

    @Override
    public boolean accept(Batch batch) {
      if (!shared) {
        return next.accept(batch);
      }
      synchronized (this) {
        boolean wanted = wantsMore;
        // If the sink throws, it gets nothing more.
        wantsMore = false;
        wantsMore = wanted && next.accept(batch);
        return wantsMore;
      }
    }

    @Override
    public void finish() {}
  }
}
