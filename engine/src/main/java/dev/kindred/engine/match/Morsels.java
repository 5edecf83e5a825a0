package dev.kindred.engine.match;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/// One thread's share of the step at which a pipeline is split. All threads go through the same
/// parts in the same order, and each does those whose numbers it takes first.
public final class Morsels {
  private static final int PARTS_PER_THREAD = 32;
  private static final long ALL_TAKEN = Long.MAX_VALUE / 2;

  private final int parts;
  private final AtomicLong taken;
  private long passed;
  private long own = -1;

  /// @param taken the number of parts that the threads have taken between them
  public Morsels(int threads, AtomicLong taken) {
    this.parts = PARTS_PER_THREAD * threads;
    this.taken = taken;
  }

  /// Does the work on the numbers `[from, to)`, or on those parts that no other thread takes first.
  static boolean forEach(@Nullable Morsels morsels, long from, long to, Part work) {
    if (morsels == null) {
      return work.run(from, to);
    }
    long length = Math.ceilDiv(to - from, morsels.parts);
    for (long start = from; start < to; start += length) {
      if (morsels.takesNext() && !work.run(start, Math.min(to, start + length))) {
        morsels.taken.set(ALL_TAKEN);
        return false;
      }
    }
    return true;
  }

  private boolean takesNext() {
    if (own < passed) {
      own = taken.getAndIncrement();
    }
    return own == passed++;
  }

  /// Work on a stretch of numbers, which returns whether to go on.
  interface Part {
    boolean run(long from, long to);
  }
}
