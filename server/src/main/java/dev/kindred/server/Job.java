package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A request's work, from when it is admitted until it ends.
final class Job {
  final long id;
  final String route;
  final QueryControl control;
  private final long startNanos = System.nanoTime();
  volatile String text;
  volatile boolean running;

  /// Gives its plan, if it has one.
  volatile @Nullable Function<QueryControl, Explanation> planner;

  Job(long id, String route, String text, QueryControl control) {
    this.id = id;
    this.route = route;
    this.text = text;
    this.control = control;
  }

  Duration age() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /// The start of its text, for lists and logs.
  String excerpt() {
    String whole = text;
    return whole.length() > 10_000 ? whole.substring(0, 10_000) + "…" : whole;
  }
}
