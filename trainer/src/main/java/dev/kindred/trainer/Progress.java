package dev.kindred.trainer;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;

/// Tells the user how far a run has come, each line with the seconds since its start.
final class Progress {
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  private final Consumer<String> lines;
  private final long start = System.nanoTime();
  private Deadline quiet = Deadline.after(INTERVAL);

  Progress(Consumer<String> lines) {
    this.lines = lines;
  }

  void say(String line) {
    lines.accept(
        String.format(
            Locale.ROOT, "%5.0f s  %s", (double) (System.nanoTime() - start) / 1e9, line));
    quiet = Deadline.after(INTERVAL);
  }

  void sayAtTimes(Supplier<String> line) {
    if (quiet.hasPassed()) {
      say(line.get());
    }
  }
}
