package dev.kindred.trainer;

import java.time.Duration;

/// A stretch of time that has begun, in the terms of [System#nanoTime].
record Deadline(long start, long nanos) {
  static Deadline after(Duration time) {
    return new Deadline(System.nanoTime(), time.toNanos());
  }

  long nanosLeft() {
    return Math.max(0, nanos - (System.nanoTime() - start));
  }

  boolean hasPassed() {
    return nanosLeft() == 0;
  }

  /// The share that has gone by.
  double progress() {
    return 1 - (double) nanosLeft() / (double) Math.max(1, nanos);
  }

  /// A share of what is left, from now.
  Deadline share(double share) {
    return new Deadline(System.nanoTime(), (long) (share * (double) nanosLeft()));
  }
}
