package dev.kindred.rpc.wire;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/// Work that is done again and again in the background, each chore on a thread of its own.
public final class Chores implements AutoCloseable {
  private final Consumer<String> messages;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final ExecutorService threads =
      Executors.newThreadPerTaskExecutor(
          Thread.ofPlatform().name("kindred-cluster-", 1).daemon().factory());

  /// One turn of some work.
  public interface Chore {
    void run() throws IOException;
  }

  public Chores(Consumer<String> messages) {
    this.messages = messages;
  }

  /// Does a chore with a pause after each turn, and reports a failure unless it repeats the last.
  public void repeat(long pauseMillis, Chore chore) {
    threads.execute(
        () -> {
          String last = "";
          do {
            try {
              chore.run();
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
              String message = describe(e);
              if (!isClosing() && !message.equals(last)) {
                messages.accept(message + ". Trying again");
              }
              last = message;
            }
          } while (pause(pauseMillis));
        });
  }

  /// Waits for some time, and is false if the work is to end.
  public boolean pause(long millis) {
    try {
      return !closing.await(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  public boolean isClosing() {
    return closing.getCount() == 0;
  }

  /// A failure, as a user should read it.
  public static String describe(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    return cause instanceof KindredException || cause instanceof IOException
        ? String.valueOf(cause.getMessage())
        : cause.toString();
  }

  /// Waits for the turns that are under way.
  @Override
  public void close() {
    closing.countDown();
    threads.close();
  }
}
