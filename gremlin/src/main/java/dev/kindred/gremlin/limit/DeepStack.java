package dev.kindred.gremlin.limit;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/// TinkerPop recurses once for each step of a chain, to read it and to run it. So a long traversal
/// gets a thread with a stack to match, while its caller waits.
public final class DeepStack {
  /// Any thread's stack has room for so many steps.
  private static final int SHALLOW_STEPS = 150;

  /// Only the part that is used takes memory.
  private static final long STACK_BYTES = 128 << 20;

  private DeepStack() {}

  public static <T> T call(long steps, QueryControl control, Supplier<T> work) {
    Supplier<T> guarded =
        () -> {
          try {
            return work.get();
          } catch (StackOverflowError e) {
            throw new KindredException("The traversal is too long or too deeply nested to run", e);
          }
        };
    if (steps <= SHALLOW_STEPS) {
      return guarded.get();
    }
    Thread.Builder threads = Thread.ofPlatform().name("kindred-gremlin").stackSize(STACK_BYTES);
    CompletableFuture<T> result = CompletableFuture.supplyAsync(guarded, threads::start);
    try {
      return result.get();
    } catch (InterruptedException _) {
      control.cancel();
      Thread.currentThread().interrupt();
      return outcome(result);
    } catch (ExecutionException _) {
      return outcome(result);
    }
  }

  private static <T> T outcome(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
