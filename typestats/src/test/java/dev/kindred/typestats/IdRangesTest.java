package dev.kindred.typestats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/// Ranges of ids against sets of bits.
class IdRangesTest {
  private static final int IDS = 60;

  private final Random random = new Random(1);

  @Test
  void setOperationsAgreeWithBits() {
    for (int trial = 0; trial < 300; trial++) {
      BitSet first = draw();
      BitSet second = draw();
      BitSet both = (BitSet) first.clone();
      both.and(second);
      BitSet either = (BitSet) first.clone();
      either.or(second);
      assertHolds(ranges(first).intersect(ranges(second)), both);
      assertHolds(ranges(first).union(ranges(second)), either);
      assertHolds(IdRanges.unionOf(List.of(ranges(second), IdRanges.NONE, ranges(first))), either);
    }
  }

  @Test
  void windowsAgreeWithBits() {
    for (int trial = 0; trial < 300; trial++) {
      BitSet bits = draw();
      int from = random.nextInt(IDS);
      int to = random.nextInt(from, IDS + 1);
      BitSet inside = new BitSet();
      inside.set(from, to);
      BitSet gaps = (BitSet) inside.clone();
      inside.and(bits);
      gaps.andNot(bits);
      assertHolds(ranges(bits).within(from, to), inside);
      assertHolds(ranges(bits).gapsWithin(from, to), gaps);
      assertThat(ranges(bits).sizeWithin(from, to)).isEqualTo(inside.cardinality());
    }
  }

  private BitSet draw() {
    BitSet bits = new BitSet();
    for (int run = random.nextInt(6); run > 0; run--) {
      int from = random.nextInt(IDS);
      bits.set(from, Math.min(IDS, from + random.nextInt(12)));
    }
    return bits;
  }

  private static IdRanges ranges(BitSet bits) {
    return IdRanges.points(bits.stream().asLongStream().toArray());
  }

  private static void assertHolds(IdRanges ranges, BitSet bits) {
    assertThat(ranges.toArray()).isEqualTo(bits.stream().asLongStream().toArray());
    assertThat(ranges.size()).isEqualTo(bits.cardinality());
    assertThat(ranges.isEmpty()).isEqualTo(bits.isEmpty());
    for (int id = 0; id <= IDS; id++) {
      assertThat(ranges.contains(id)).isEqualTo(bits.get(id));
    }
  }
}
