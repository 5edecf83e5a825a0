package dev.kindred.cli;

import dev.kindred.sparql.input.ReadProgress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Shows how a load is going: redrawn in place on a terminal, and a line now and then elsewhere.
final class LoadProgress implements AutoCloseable {
  private final Terminal terminal;
  private final long startNanos = System.nanoTime();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Thread.ofPlatform().daemon().factory());
  private volatile Supplier<String> status = () -> "starting";

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
  LoadProgress(Terminal terminal) {
    this.terminal = terminal;
    long period = terminal.interactive() ? 250 : 3000;
    timer.scheduleWithFixedDelay(this::show, period, period, TimeUnit.MILLISECONDS);
  }

  void watch(Supplier<ReadProgress> reader) {
    Forecast forecast = new Forecast();
    status = () -> forecast.describe(reader.get(), seconds());
  }

  void phase(String name) {
    status = () -> name + ", " + Units.seconds(seconds()) + " so far";
  }

  double seconds() {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  /// Describes the looks at one read. Its pace counts from the first look that saw a quad, since
  /// until then the time went into starting.
  static final class Forecast {
    private static final double LEAST_SECONDS = 2;
    private static final double LEAST_SHARE = 0.02;

    private @Nullable ReadProgress first;
    private double firstSeconds;

    String describe(ReadProgress now, double seconds) {
      if (now.quads() == 0) {
        return "reading, " + Units.seconds(seconds) + " so far";
      }
      if (first == null) {
        first = now;
        firstSeconds = seconds;
      }
      String text =
          Units.count(now.quads())
              + " read, "
              + Units.count((long) (now.quads() / seconds))
              + " a second";
      if (now.totalBytes() <= 0) {
        return text;
      }
      long left = Math.max(0, now.totalBytes() - now.bytes());
      long gained = now.bytes() - first.bytes();
      double elapsed = seconds - firstSeconds;
      boolean meaningful =
          left > 0 && elapsed >= LEAST_SECONDS && gained >= LEAST_SHARE * now.totalBytes();
      return 100 * (now.totalBytes() - left) / now.totalBytes()
          + "%, "
          + text
          + (meaningful
              ? ", " + Units.seconds(elapsed * (double) left / (double) gained) + " of reading left"
              : "");
    }
  }

  private void show() {
    terminal.err().print(terminal.interactive() ? "\r\033[K" + status.get() : status.get() + "\n");
  }

  @Override
  public void close() {
    timer.close();
    terminal.err().print(terminal.interactive() ? "\r\033[K" : "");
  }
}
