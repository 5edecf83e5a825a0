package dev.kindred.engine.match;

import dev.kindred.typestats.IdRanges;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Tests ids against ranges, in the quickest way for the number of ids expected.
public final class IdFilter {
  private static final long MAX_BITMAP_IDS = 1 << 23;

  private final IdRanges ranges;
  private final long first;
  private final long span;
  private final long @Nullable [] bitmap;

  public IdFilter(IdRanges ranges, double expectedTests) {
    this.ranges = ranges;
    this.first = ranges.isEmpty() ? 0 : ranges.first();
    this.span = ranges.isEmpty() ? 0 : ranges.end() - first;
    if (ranges.count() > 1 && span < MAX_BITMAP_IDS && expectedTests > 1000 + span / 256.0) {
      BitSet bits = new BitSet((int) span);
      for (int range = 0; range < ranges.count(); range++) {
        bits.set((int) (ranges.from(range) - first), (int) (ranges.to(range) - first));
      }
      bitmap = Arrays.copyOf(bits.toLongArray(), (int) (span / Long.SIZE) + 1);
    } else {
      bitmap = null;
    }
  }

  IdRanges ranges() {
    return ranges;
  }

  long first() {
    return first;
  }

  long end() {
    return first + span;
  }

  /// One if the id is in the ranges and zero if not, without a branch on the answer.
  int test(long id) {
    long offset = id - first;
    long inside = (~offset & (offset - span)) >>> 63;
    if (bitmap != null) {
      return (int) (inside & (bitmap[(int) ((offset & -inside) >>> 6)] >>> offset));
    }
    if (ranges.count() <= 1) {
      return (int) inside;
    }
    return ranges.contains(id) ? 1 : 0;
  }

  /// Closes up `ids[0..count)` and their parents over the ids outside the ranges.
  int keep(long[] ids, int[] parents, int count) {
    int kept = 0;
    for (int index = 0; index < count; index++) {
      long id = ids[index];
      ids[kept] = id;
      parents[kept] = parents[index];
      kept += test(id);
    }
    return kept;
  }
}
