package dev.kindred.costmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class CoefficientsTest {
  private static final Coefficients USUAL = Coefficients.defaults();

  @Test
  void eachTermHasItsOwnPrice() {
    double[][] prices = new double[Operator.values().length][CostTerm.values().length];
    prices[Operator.CHECK.ordinal()] = new double[] {100_000, 10_000, 1_000, 100, 10, 1};
    Coefficients digits = new Coefficients(prices, 1, 0);
    Work work = new Work(Operator.CHECK, 6, 5, 4, 3, 2, 9);
    assertThat(digits.nanos(work)).isEqualTo(654_321);
    assertThat(digits.nanos(work.scaled(0))).isEqualTo(1);
    assertThat(digits.nanos(List.of(work, new Work(Operator.SCAN, 1, 1, 1, 1, 1), work)))
        .isEqualTo(2 * 654_321);
    assertThat(digits.scaled(3, Operator.CHECK).nanos(work)).isEqualTo(3 * 654_321);
    assertThat(digits.scaled(3, Operator.SCAN).nanos(work)).isEqualTo(654_321);
  }

  @Test
  void threadsAreUsedOnlyWhereTheySaveTime() {
    for (double nanos = 1_000; nanos < 1e10; nanos *= 1.7) {
      for (int available : new int[] {1, 2, 16}) {
        int threads = USUAL.threadsFor(nanos, available);
        assertThat(threads).isBetween(1, available);
        assertThat(USUAL.nanosOn(threads, nanos)).isBetween(nanos / threads, nanos);
      }
    }
    assertThat(USUAL.threadsFor(USUAL.handOffNanos(), 16)).isEqualTo(1);
    assertThat(USUAL.threadsFor(1e9, 16)).isEqualTo(16);
  }

  @Test
  void changingOnePartKeepsTheOthers() {
    Caches caches = new Caches(1, 2, 3);
    FirstRun free = new FirstRun(new double[FirstRun.Term.values().length]);
    Coefficients changed = USUAL.with(caches).with(free).scaled(2, Operator.SORT);
    assertThat(changed.caches()).isEqualTo(caches);
    assertThat(changed.with(Caches.DEFAULTS).firstRun()).isSameAs(free);
  }

  @Test
  void aFirstRunCountsStepsBuffersAndNewListsButNoRoundTrips() {
    List<Work> works =
        List.of(
            new Work(Operator.SCAN, 1, 0, 0, 10, 10),
            new Work(Operator.EXPAND, 10, 0, 1e6, 1e6, 2e6, 7),
            new Work(Operator.FETCH, 50, 0, 1e6, 10, 0));
    double[] amounts = FirstRun.amounts(works, USUAL.nanos(works), false, USUAL);
    assertThat(amounts[FirstRun.Term.STEP.ordinal()]).isEqualTo(2);
    // A million rows pass through the three columns of one batch.
    assertThat(amounts[FirstRun.Term.BUFFER.ordinal()]).isCloseTo(20 + 3 * 1024, within(1e-6));
    assertThat(amounts[FirstRun.Term.LOOKUP.ordinal()]).isEqualTo(7);
    assertThat(amounts[FirstRun.Term.WAKING.ordinal()]).isZero();
    assertThat(amounts[FirstRun.Term.THROUGHOUT.ordinal()])
        .isEqualTo(USUAL.nanos(works.subList(0, 2)));
  }

  @Test
  void aPlanThatDoesNothingStillHasTheFixedCost() {
    assertThat(FirstRun.DEFAULTS.nanos(FirstRun.amounts(List.of(), 0, false, USUAL)))
        .isPositive()
        .isEqualTo(FirstRun.DEFAULTS.price(FirstRun.Term.QUERY));
  }
}
