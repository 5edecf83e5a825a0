package dev.kindred.rpc.members;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// Tries every pair of sides, for every change among five nodes.
class RosterTest {
  private static final int ALL = 1 << 5;

  @Test
  void noTwoSidesActApartAtAnyStepOfAChange() {
    int pairs = 0;
    for (int before = 1; before < ALL; before++) {
      for (int after = 1; after < ALL; after++) {
        Roster first = Roster.NONE.settledOn(members(before));
        Roster second = first.changingTo(members(after));
        pairs += assertNeverApart(first, second) + assertNeverApart(second, first);
        Roster third = second.settledOn(members(after));
        pairs += assertNeverApart(second, third) + assertNeverApart(third, second);
        pairs += assertNeverApart(second, second) + assertNeverApart(third, third);
      }
    }
    assertThat(pairs).isGreaterThan(10_000);
  }

  /// Whoever can write by one roster, the rest can neither write nor read by the other.
  private static int assertNeverApart(Roster writing, Roster reading) {
    int tried = 0;
    for (int side = 0; side < ALL; side++) {
      if (writing.hasMajority(members(side).keySet())) {
        Set<String> rest = members(~side).keySet();
        assertThat(reading.hasMajority(rest) || reading.meetsEveryMajority(rest)).isFalse();
        tried++;
      }
    }
    return tried;
  }

  @Test
  void ofTwoSidesExactlyOneLeads() {
    for (int all = 1; all < ALL; all++) {
      Roster roster = Roster.NONE.settledOn(members(all));
      for (int side = 0; side < ALL; side++) {
        assertThat(roster.isLedBy(members(side).keySet()))
            .isNotEqualTo(roster.isLedBy(members(~side).keySet()));
      }
    }
  }

  @Test
  void oneOfTwoReadsAndOneOfThreeDoesNot() {
    Roster two = Roster.NONE.settledOn(members(0b11));
    assertThat(two.meetsEveryMajority(Set.of("1"))).isTrue();
    assertThat(two.hasMajority(Set.of("1"))).isFalse();
    assertThat(two.settledOn(members(0b111)).meetsEveryMajority(Set.of("1", "4"))).isFalse();
    assertThat(Roster.NONE.meetsEveryMajority(Set.of("1"))).isFalse();
  }

  private static SortedMap<String, String> members(int bits) {
    SortedMap<String, String> members = new TreeMap<>();
    IntStream.range(0, 5)
        .filter(node -> (bits >> node & 1) == 1)
        .forEach(node -> members.put("" + node, "host:" + node));
    return members;
  }
}
