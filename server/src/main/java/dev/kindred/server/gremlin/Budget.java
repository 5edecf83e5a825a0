package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;

/// What the values of one request may take, in depth and in memory.
final class Budget {
  /// About what a boxed value takes, with its place in a collection.
  private static final int VALUE_BYTES = 64;

  private final int maxNesting;
  private final QueryControl control;
  private long values;
  private int depth;

  Budget(int maxNesting, QueryControl control) {
    this.maxNesting = maxNesting;
    this.control = control;
  }

  /// Counts a value that is inside those that have not been left.
  void enter() {
    if (++depth > maxNesting) {
      throw tooDeep();
    }
    count();
  }

  /// Counts a value, at whatever depth.
  void count() {
    if (++values % 1024 == 0) {
      control.checkCancelled();
      control.checkRoom(values * VALUE_BYTES);
    }
  }

  void leave() {
    depth--;
  }

  int maxNesting() {
    return maxNesting;
  }

  Refusal tooDeep() {
    return Refusal.invalid(
        "The request is nested deeper than the limit of " + maxNesting + " (--max-nesting)");
  }
}
