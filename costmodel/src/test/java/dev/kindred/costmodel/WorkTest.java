package dev.kindred.costmodel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kindred.typestats.Forecast;
import dev.kindred.typestats.ListLengths;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.SequencedSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// The formulas, against simulations of what they describe.
class WorkTest {
  private static final int CACHED = 500;
  private static final Caches CACHES = new Caches(CACHED, 16 * CACHED, 100);
  private static final ListWork LISTS = new ListWork(CACHES);

  private final Random random = new Random(1);

  @Test
  void missesAreThoseOfASimulatedCache() {
    for (int lists : new int[] {CACHED / 10, 2 * CACHED, 4 * CACHED, 40 * CACHED}) {
      SequencedSet<Integer> cache = new LinkedHashSet<>();
      int count = 2 * lists;
      int first = misses(cache, count, lists);
      int later = misses(cache, count, lists);
      Lookups lookups = Lookups.ofVariable(count, lists, 1);
      assertThat(lookups.scattered(CACHES)).isCloseTo(later, within(0.12 * count));
      assertThat(lookups.scattered(CACHES) + lookups.cold(CACHES))
          .isCloseTo(first, within(0.2 * count));
    }
  }

  @Test
  void ascendingLookupsSeldomMiss() {
    assertThat(Lookups.disorder(1e6, 1, 1e6, 256, 0)).isLessThan(0.1);
    // The subjects of each of 50 values are one sweep through all subjects, in long strides.
    assertThat(Lookups.disorder(1e6, 50, 1e6, 1024, 49)).isGreaterThan(0.7);
    assertThat(Lookups.disorder(1e6, 1e3, 1e3, 0, 0)).isEqualTo(1);
    assertThat(Lookups.ofConstant(1e6, 0).scattered(CACHES)).isZero();
  }

  @Test
  void roundsAreTheShareOfNodesThatABatchReaches() {
    int nodes = 5;
    int batches = 2_000;
    for (int size : new int[] {1, 3, 40}) {
      long reached =
          IntStream.range(0, batches)
              .mapToLong(_ -> random.ints(size, 0, nodes).distinct().count())
              .sum();
      assertThat(Work.rounds(size * batches, batches, nodes))
          .isCloseTo((double) reached / nodes, withinPercentage(3));
    }
  }

  @Test
  void aCheckSearchesAListUnlessManyRowsShareIt() {
    Flow flow = new Flow(1e5, 10, 1);
    // Ten halvings find any of 1,023 places.
    assertThat(LISTS.check(flow, Lookups.ofVariable(1e5, 1e6, 1), 1023).explored())
        .isCloseTo(10 * 1e5, within(1.0));
    assertThat(LISTS.check(flow, Lookups.ofConstant(1e5, 0), 1023).explored()).isLessThan(1e5);
  }

  @Test
  void onlyAListThatTheEngineCutsIsSparedBeingRead() {
    assertThat(explored(ListLengths.READ_WHOLE, 1))
        .isEqualTo(explored(ListLengths.READ_WHOLE, ListLengths.READ_WHOLE));
    assertThat(explored(ListLengths.READ_WHOLE + 1, 1))
        .isNotEqualTo(explored(ListLengths.READ_WHOLE + 1, ListLengths.READ_WHOLE + 1));
    assertThat(explored(1e6, 1)).isLessThan(100);
    assertThat(explored(1e6, 1e6)).isGreaterThan(1e5);
  }

  @Test
  void anIntersectionCostsLittleMoreThanItsShortestList() {
    Lookups[] lists = {Lookups.ofVariable(100, 1e6, 1), Lookups.ofVariable(100, 1e6, 1)};
    Work work =
        LISTS.intersect(
            new Flow(100, 100, 1), lists, new double[] {4, 1e6}, new Forecast(1, 4, 1e6, 1));
    assertThat(work.explored()).isBetween(100 * 4.0, 100 * 4 * 50.0);
  }

  @Test
  void aJoinIsDearerOnceItsTableOutgrowsACache() {
    List<Double> misses =
        IntStream.of(CACHED / 10, 4 * CACHED, 1000 * CACHED)
            .mapToObj(
                built -> RowWork.hashJoin(CACHES, built, new Flow(1, 1, 1)).getLast().scattered())
            .toList();
    assertThat(misses).isSorted();
    assertThat(misses.getFirst()).isLessThan(0.1);
    assertThat(
            misses.getLast()
                * Coefficients.defaults().price(Operator.HASH_PROBE, CostTerm.SCATTERED))
        .isCloseTo(CACHES.memoryNanos(), withinPercentage(20));
  }

  /// The neighbours read for one row whose list has some `length`, of which it keeps some.
  private static double explored(double length, double kept) {
    return LISTS
        .expand(new Flow(1, kept, 1), Lookups.ofVariable(1, 1, 1), new Forecast(kept, length, 0, 1))
        .explored();
  }

  /// Makes random lookups in a cache that drops what was used longest ago.
  private int misses(SequencedSet<Integer> cache, int count, int lists) {
    int misses = 0;
    for (int list : random.ints(count, 0, lists).toArray()) {
      misses += cache.contains(list) ? 0 : 1;
      cache.addLast(list);
      if (cache.size() > CACHED) {
        cache.removeFirst();
      }
    }
    return misses;
  }
}
