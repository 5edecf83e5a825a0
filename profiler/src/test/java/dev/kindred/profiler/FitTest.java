package dev.kindred.profiler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kindred.costmodel.Caches;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Operator;
import dev.kindred.costmodel.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/// The fits, on times that are made up from known prices. They have noise, and one in ten is far
/// too long, as if the run had been interrupted.
class FitTest {
  private final Random random = new Random(1);

  @Test
  void pricesAreRecoveredAndThoseNeverSeenStay() {
    List<double[]> amounts = new ArrayList<>();
    double[] nanos = new double[300];
    for (int plan = 0; plan < nanos.length; plan++) {
      double rows = amount();
      double neighbours = 10 * amount();
      double checked = amount();
      amounts.add(
          PriceFit.amounts(
              List.of(
                  new Work(Operator.EXPAND, rows, 0, neighbours, 0, 0),
                  new Work(Operator.CHECK, checked, 0, 0, 0, 0))));
      nanos[plan] = disturbed(40 * rows + 0.7 * neighbours + 20 * checked + 450);
    }
    Coefficients fitted = new Coefficients(PriceFit.fit(amounts, nanos), 1, 0);
    assertThat(fitted.price(Operator.EXPAND, CostTerm.INITIATED))
        .isCloseTo(40, withinPercentage(15));
    assertThat(fitted.price(Operator.EXPAND, CostTerm.EXPLORED))
        .isCloseTo(0.7, withinPercentage(15));
    assertThat(fitted.price(Operator.CHECK, CostTerm.INITIATED))
        .isCloseTo(20, withinPercentage(15));
    assertThat(fitted.price(Operator.SORT, CostTerm.EXPLORED))
        .isEqualTo(Coefficients.defaults().price(Operator.SORT, CostTerm.EXPLORED));
  }

  @Test
  void theFixedAndTheColdCostsAreToldApart() {
    FirstRuns runs = new FirstRuns();
    for (int run = 0; run < 400; run++) {
      double lookups = amount() / 10;
      double warm = 10 * amount();
      double[] amounts = new double[FirstRun.Term.values().length];
      amounts[FirstRun.Term.QUERY.ordinal()] = 1;
      amounts[FirstRun.Term.LOOKUP.ordinal()] = lookups;
      runs.add(amounts, warm, disturbed(warm + 30_000 + 90 * lookups));
    }
    assertThat(runs.fit().price(FirstRun.Term.QUERY)).isCloseTo(30_000, withinPercentage(15));
    assertThat(runs.fit().price(FirstRun.Term.LOOKUP)).isCloseTo(90, withinPercentage(15));
    assertThat(runs.heldOutErrors().count()).isEqualTo(400);
    assertThat(runs.heldOutErrors().median()).isBetween(1.01, 1.15);
  }

  @Test
  void aFewSlowFirstRunsMoveNoPriceFar() {
    FirstRuns runs = new FirstRuns();
    double[] amounts = new double[FirstRun.Term.values().length];
    amounts[FirstRun.Term.QUERY.ordinal()] = 1;
    double usual = FirstRun.DEFAULTS.price(FirstRun.Term.QUERY);
    assertThat(runs.fit().price(FirstRun.Term.QUERY)).isEqualTo(usual);
    runs.add(amounts, 0, 1000 * usual);
    runs.add(amounts, 0, 1000 * usual);
    assertThat(runs.fit().price(FirstRun.Term.QUERY)).isBetween(usual, 2 * usual);
  }

  @Test
  void cachesAreFoundWhereReadsSlowDown() {
    double[] lines = IntStream.range(10, 22).mapToDouble(power -> 1 << power).toArray();
    for (Caches machine :
        List.of(new Caches(4_096, 100_000, 70), new Caches(30_000, 600_000, 140))) {
      double[] nanos =
          Arrays.stream(lines)
              .map(
                  size -> {
                    double near = Math.min(1, machine.nearLines() / size);
                    double last = Math.min(1, machine.lastLines() / size);
                    double mean =
                        4 * near + 14 * (last - near) + (14 + machine.memoryNanos()) * (1 - last);
                    return mean * (1 + 0.03 * random.nextDouble());
                  })
              .toArray();
      Caches found = CacheProbe.fit(lines, nanos);
      assertThat(found.nearLines()).isCloseTo(machine.nearLines(), withinPercentage(20));
      assertThat(found.lastLines()).isCloseTo(machine.lastLines(), withinPercentage(20));
      assertThat(found.memoryNanos()).isCloseTo(machine.memoryNanos(), withinPercentage(20));
    }
    assertThat(CacheProbe.fit(lines, Arrays.stream(lines).map(_ -> 5).toArray()))
        .isEqualTo(Caches.DEFAULTS);
  }

  @Test
  void anErrorIsAFactorInEitherDirection() {
    Errors errors = new Errors();
    assertThat(errors.median()).isNaN();
    errors.add(10, 80);
    errors.add(20, 10);
    errors.add(0, 0.5);
    assertThat(List.of(errors.quantile(0), errors.median(), errors.quantile(1)))
        .containsExactly(1.0, 2.0, 8.0);
  }

  /// Between 10 and 100,000, with each order of magnitude as likely as another.
  private double amount() {
    return Math.pow(10, 1 + 4 * random.nextDouble());
  }

  private double disturbed(double nanos) {
    return nanos * Math.exp(0.08 * random.nextGaussian()) * (random.nextInt(10) == 0 ? 20 : 1);
  }
}
