package dev.kindred.functions.column;

import dev.kindred.store.term.Scalar;

/// Times as a column holds them.
public final class Times {
  private Times() {}

  /// The microseconds since 1970 that a clock in the time's own zone shows.
  public static long local(long instant, int zone) {
    return zone == Scalar.NO_ZONE ? instant : instant + zone * Scalar.MICROS_PER_MINUTE;
  }
}
