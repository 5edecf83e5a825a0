package dev.kindred.store;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/// Keeps a store that only reads up to date with what other processes write.
final class Follower implements AutoCloseable {
  private static final long PAUSE_MILLIS = 100;

  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread;

  /// Why the last attempt to catch up failed.
  private volatile @Nullable RuntimeException failure;

  Follower(Runnable catchUp) {
    thread = Thread.ofPlatform().name("kindred-follower").daemon().start(() -> follow(catchUp));
  }

  private void follow(Runnable catchUp) {
    try {
      while (!closing.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS)) {
        try {
          catchUp.run();
          failure = null;
        } catch (RuntimeException e) {
          failure = e;
        } catch (Error e) {
          failure = new KindredException("Cannot read the store's recent changes: " + e, e);
        }
      }
    } catch (InterruptedException e) {
      failure = new KindredException("The store no longer follows its writer", e);
    }
  }

  Optional<String> trouble() {
    return Optional.ofNullable(failure).map(cause -> String.valueOf(cause.getMessage()));
  }

  /// An error is better than an answer that nobody knows to be old.
  void requireCurrent() {
    RuntimeException cause = failure;
    if (cause != null) {
      throw cause;
    }
  }

  @Override
  public void close() {
    closing.countDown();
    Threads.join(thread);
  }
}
