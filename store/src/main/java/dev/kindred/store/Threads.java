package dev.kindred.store;

/// Waiting that an interrupt does not cut short.
final class Threads {
  private Threads() {}

  /// Waits for a thread to end, and leaves any interrupt for the caller to see.
  static void join(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
