package dev.kindred.profiler;

import dev.kindred.costmodel.Caches;
import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.FirstRun;
import dev.kindred.costmodel.Operator;
import java.util.Locale;

/// Fitted coefficients, and how well they fit.
///
/// @param plans the number of plans that were timed
/// @param before the errors of the default coefficients on those plans
/// @param after the errors on plans that a trial fit did not see
/// @param firstRuns the same for the first runs of other plans
public record Profile(
    Coefficients coefficients, int plans, Errors before, Errors after, Errors firstRuns) {
  /// A profile that timed no first runs.
  public Profile(Coefficients coefficients, int plans, Errors before, Errors after) {
    this(coefficients, plans, before, after, new Errors());
  }

  /// The coefficients as a table, and the quality of the fit.
  public String toText() {
    StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "%-12s", "ns for each"));
    for (CostTerm term : CostTerm.values()) {
      text.append(String.format(Locale.ROOT, "%11s", label(term)));
    }
    for (Operator operator : Operator.values()) {
      text.append(String.format(Locale.ROOT, "%n%-12s", label(operator)));
      for (CostTerm term : CostTerm.values()) {
        double price = coefficients.price(operator, term);
        text.append(
            price == 0 ? " ".repeat(10) + "-" : String.format(Locale.ROOT, "%11.2f", price));
      }
    }
    return text.append(
            String.format(
                Locale.ROOT,
                "%n%nEach further thread adds %.2f of a thread, and starting them takes %.0f µs.%n"
                    + "Fitted to %d plans. The q-error of predicted time on held-out plans:%n"
                    + "  median %.2f, 90th percentile %.2f (with the defaults: %.2f and %.2f)%n",
                coefficients.threadGain(),
                coefficients.handOffNanos() / 1e3,
                plans,
                after.median(),
                after.quantile(0.9),
                before.median(),
                before.quantile(0.9)))
        .append(cachesText())
        .append(firstRunText())
        .toString();
  }

  private String cachesText() {
    Caches caches = coefficients.caches();
    double mebibytes = Caches.LINE_BYTES / (double) (1 << 20);
    return String.format(
        Locale.ROOT,
        "A core's caches hold %.1f MiB and the last cache %.0f MiB. Memory takes %.0f ns more.%n",
        caches.nearLines() * mebibytes,
        caches.lastLines() * mebibytes,
        caches.memoryNanos());
  }

  private String firstRunText() {
    FirstRun prices = coefficients.firstRun();
    return String.format(
            Locale.ROOT,
            "A first run adds %.1f µs, %.1f µs a step, %.1f ns a buffered value, %.0f ns a new list,%n"
                + "  %.0f µs to wake threads, and %.0f%% of its warm time (%.0f%% at first).%n",
            prices.price(FirstRun.Term.QUERY) / 1e3,
            prices.price(FirstRun.Term.STEP) / 1e3,
            prices.price(FirstRun.Term.BUFFER),
            prices.price(FirstRun.Term.LOOKUP),
            prices.price(FirstRun.Term.WAKING) / 1e3,
            100 * prices.price(FirstRun.Term.THROUGHOUT),
            100 * (prices.price(FirstRun.Term.THROUGHOUT) + prices.price(FirstRun.Term.EARLY)))
        + (firstRuns.count() == 0
            ? ""
            : String.format(
                Locale.ROOT,
                "Fitted to %d first runs. Their q-error when held out: median %.2f, 90th percentile %.2f%n",
                firstRuns.count(),
                firstRuns.median(),
                firstRuns.quantile(0.9)));
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
