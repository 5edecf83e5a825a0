package dev.kindred.store.load;

import java.util.Comparator;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Runs numbered tasks on several threads, the caller's among them.
public final class Workers {
  private Workers() {}

  /// Runs the tasks `[0, count)`, started in that order. Each thread gets its own worker, which may
  /// keep buffers. Returns or throws only when all the threads have stopped.
  public static void run(int threads, int count, Supplier<java.util.function.IntConsumer> workers) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable loop =
        () -> {
          try {
            var worker = workers.get();
            int task;
            while (failure.get() == null && (task = next.getAndIncrement()) < count) {
              worker.accept(task);
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          }
        };
    try (ExecutorService pool =
        Executors.newThreadPerTaskExecutor(
            Thread.ofPlatform().name("kindred-load-", 1).daemon().factory())) {
      for (int helper = 1; helper < Math.min(threads, count); helper++) {
        pool.execute(loop);
      }
      loop.run();
    }
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  /// The numbers `[0, count)` by falling size, so that no long task starts last.
  static int[] largestFirst(int count, java.util.function.IntToLongFunction size) {
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingLong(task -> -size.applyAsLong(task)))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
