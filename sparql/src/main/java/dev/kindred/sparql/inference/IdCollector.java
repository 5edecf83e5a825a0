package dev.kindred.sparql.inference;

import dev.kindred.algebra.Evaluation;
import dev.kindred.typestats.IdRanges;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/// Gathers ranges of ids that come in any order and may overlap.
final class IdCollector {
  /// Fewer ranges than this are sorted sooner than a bitmap is made.
  private static final int FEW = 1024;

  private final long universe;
  private final Evaluation limits;
  private long[] starts = new long[4];
  private long[] ends = new long[4];
  private int count;
  private boolean ascending = true;
  private @Nullable BitSet bits;

  /// @param universe a number above all the ids
  IdCollector(long universe, Evaluation limits) {
    this.universe = universe;
    this.limits = limits;
  }

  void add(long from, long to) {
    if (bits != null) {
      bits.set((int) from, (int) to);
      return;
    }
    if (count > 0 && from >= starts[count - 1] && from <= ends[count - 1]) {
      ends[count - 1] = Math.max(to, ends[count - 1]);
      return;
    }
    ascending &= count == 0 || from > starts[count - 1];
    starts[count] = from;
    ends[count++] = to;
    if (count == starts.length) {
      makeRoom();
    }
  }

  private void makeRoom() {
    if (count >= FEW && universe <= Integer.MAX_VALUE && count > universe / FEW) {
      limits.checkRoom(universe / Byte.SIZE);
      BitSet all = new BitSet((int) universe);
      for (int range = 0; range < count; range++) {
        all.set((int) starts[range], (int) ends[range]);
      }
      bits = all;
      return;
    }
    if (count >= FEW) {
      limits.checkRoom(6L * count * Long.BYTES);
    }
    starts = Arrays.copyOf(starts, 2 * count);
    ends = Arrays.copyOf(ends, 2 * count);
  }

  IdRanges build() {
    IdRanges.Builder ranges = new IdRanges.Builder();
    if (bits != null) {
      for (int from = bits.nextSetBit(0), to; from >= 0; from = bits.nextSetBit(to)) {
        to = bits.nextClearBit(from);
        ranges.add(from, to);
      }
      return ranges.build();
    }
    if (!ascending) {
      // Which end belongs to which start has no bearing on what they cover together.
      Arrays.sort(starts, 0, count);
      Arrays.sort(ends, 0, count);
    }
    for (int range = 0; range < count; range++) {
      ranges.add(starts[range], ends[range]);
    }
    return ranges.build();
  }
}
