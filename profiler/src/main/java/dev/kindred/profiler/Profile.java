package dev.kindred.profiler;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.costmodel.CostTerm;
import dev.kindred.costmodel.Operator;
import java.util.Locale;

/// Fitted coefficients, and how well they fit.
///
/// @param plans the number of plans that were timed
/// @param before the errors of the default coefficients on those plans
/// @param after the errors on plans that a trial fit did not see
public record Profile(Coefficients coefficients, int plans, Errors before, Errors after) {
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
        .toString();
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
