package dev.kindred.engine.match;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// Hands out the parts of a pipeline's first step to the threads that share it.
public final class Morsels {
  private static final int PARTS_PER_THREAD = 32;

  private final int parts;
  private final AtomicInteger taken = new AtomicInteger();

  public Morsels(int threads) {
    this.parts = PARTS_PER_THREAD * threads;
  }

  /// Does the work on the numbers `[from, to)`, or on those parts that no other thread takes first.
  static boolean forEach(@Nullable Morsels morsels, long from, long to, Part work) {
    if (morsels == null) {
      return work.run(from, to);
    }
    long length = Math.ceilDiv(to - from, morsels.parts);
    for (int part; (part = morsels.taken.getAndIncrement()) < morsels.parts; ) {
      long start = from + part * length;
      if (start < to && !work.run(start, Math.min(to, start + length))) {
        morsels.taken.set(morsels.parts);
        return false;
      }
    }
    return true;
  }

  /// Work on a stretch of numbers, which returns whether to go on.
  interface Part {
    boolean run(long from, long to);
  }
}
