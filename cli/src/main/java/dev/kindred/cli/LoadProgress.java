package dev.kindred.cli;

import dev.kindred.sparql.input.RdfReader;
import dev.kindred.sparql.input.ReadProgress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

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

  void watch(RdfReader reader) {
    status = () -> describe(reader.progress());
  }

  void phase(String name) {
    status = () -> name + ", " + Units.seconds(seconds()) + " so far";
  }

  double seconds() {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private String describe(ReadProgress progress) {
    String text =
        Units.count(progress.quads())
            + " read, "
            + Units.count((long) (progress.quads() / seconds()))
            + " a second";
    if (progress.totalBytes() <= 0 || progress.bytes() == 0) {
      return text;
    }
    double share = Math.min(1, (double) progress.bytes() / progress.totalBytes());
    return Math.round(100 * share)
        + "%, "
        + text
        + ", "
        + Units.seconds(seconds() * (1 - share) / share)
        + " of reading left";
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
