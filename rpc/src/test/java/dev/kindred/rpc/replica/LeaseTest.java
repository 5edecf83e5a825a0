package dev.kindred.rpc.replica;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.rpc.members.Roster;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/// On a clock that the test sets.
class LeaseTest {
  private static final long SECOND = 1_000_000_000L;
  private static final Roster THREE =
      Roster.NONE.settledOn(new TreeMap<>(Map.of("a", "a:1", "b", "b:1", "c", "c:1")));

  private final Lease lease = new Lease(0);

  @Test
  void itNeedsTwoOfThreeAndRunsFromTheOlderQuestion() {
    lease.reach(new Version(1, 5));
    hear("a", 5, 2);
    hear("stranger", 5, 2);
    assertThat(lease.holds(2 * SECOND)).isFalse();
    hear("b", 4, 1);
    assertThat(lease.holds(4 * SECOND - 1)).isTrue();
    assertThat(lease.holds(4 * SECOND)).isFalse();
  }

  @Test
  void aNodeThatIsBehindHasNoneUntilItCatchesUp() {
    lease.reach(new Version(1, 5));
    hear("a", 5, 10);
    hear("b", 7, 10);
    lease.reach(new Version(1, 6));
    assertThat(lease.holds(10 * SECOND)).isFalse();
    // Commits go on, and it never has the very last.
    hear("b", 9, 11);
    hear("a", 6, 11);
    lease.reach(new Version(1, 8));
    assertThat(lease.holds(12 * SECOND)).isTrue();
    assertThat(lease.holds(13 * SECOND)).isFalse();
  }

  @Test
  void aMemberWithANewerRosterIsNotCounted() {
    lease.reach(new Version(1, 5));
    hear("a", 5, 1);
    lease.hear(standing("b", 5, THREE.changingTo(THREE.members())), SECOND, THREE);
    assertThat(lease.holds(SECOND)).isFalse();
  }

  private void hear(String member, long logged, long second) {
    lease.hear(standing(member, logged, THREE), second * SECOND, THREE);
  }

  private static Standing standing(String member, long logged, Roster roster) {
    Version version = new Version(1, logged);
    return new Standing(
        member, Edition.published(version, 1), version, version, true, 1, roster, null);
  }
}
