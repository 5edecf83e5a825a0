package dev.kindred.datasets.optimizer;

import dev.kindred.profiler.Errors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/// Writes [Finding]s as tables.
public final class StudyReport {
  private static final String ROW = "%-12s %9s %9s %10s %10s %10s %7s %9s  %s";
  private static final String SUMMARY = "%-52s %16s %16s";

  private StudyReport() {}

  public static String header() {
    return line(
        ROW,
        "query",
        "row error",
        "plan µs",
        "predicted",
        "run µs",
        "best order",
        "ratio",
        "orders",
        "summed rows over the orders");
  }

  /// One query: its worst step's error, its times, and its plan's time over the best order's.
  public static String row(Finding finding) {
    Finding.Choice chosen = finding.chosen();
    Errors summed = finding.summedRows();
    String orders =
        summed.count() == 0
            ? ""
            : "median " + fine(summed.median()) + ", most " + fine(summed.quantile(1));
    return line(
        ROW,
        finding.name(),
        number(chosen.rows().quantile(1)),
        number(chosen.planning() / 1e3),
        number(chosen.predicted() / 1e3),
        number(chosen.running() / 1e3),
        number(finding.bestOrder() / 1e3),
        number(chosen.running() / finding.bestOrder()),
        finding.ordersRun() + "/" + finding.orders(),
        chosen.provedEmpty() ? "proved empty" : orders);
  }

  /// The figures over all queries, beside the baseline's.
  public static String summary(List<Finding> findings) {
    List<Finding> run =
        findings.stream().filter(finding -> !finding.chosen().provedEmpty()).toList();
    StringBuilder text =
        new StringBuilder(
            line(
                SUMMARY,
                findings.size() + " queries, " + run.size() + " not proved empty",
                "Kindred",
                "predicates only"));
    BiConsumer<String, ToDoubleFunction<Function<Finding, Finding.Choice>>> both =
        (label, figure) ->
            text.append(
                line(
                    SUMMARY,
                    label,
                    number(figure.applyAsDouble(Finding::chosen)),
                    number(figure.applyAsDouble(Finding::baseline))));
    both.accept("q-error of each step's rows, median", side -> rowErrors(run, side).median());
    both.accept("  90th percentile", side -> rowErrors(run, side).quantile(0.9));
    both.accept("q-error of predicted time, median", side -> timeErrors(run, side).median());
    both.accept("  90th percentile", side -> timeErrors(run, side).quantile(0.9));
    both.accept(
        "time over the best order's, geometric mean", side -> geometricMean(ratios(run, side)));
    both.accept("  worst", side -> Arrays.stream(ratios(run, side)).max().orElse(Double.NaN));
    text.append('\n').append(line(SUMMARY, "geometric means in µs", "with the budget", "without"));
    BiConsumer<String, ToDoubleFunction<Finding.Choice>> budgets =
        (label, nanos) ->
            text.append(
                line(
                    SUMMARY,
                    label,
                    micros(findings, Finding::chosen, nanos),
                    micros(findings, Finding::unbudgeted, nanos)));
    budgets.accept("planning", Finding.Choice::planning);
    budgets.accept("running", Finding.Choice::running);
    budgets.accept("planning and running", choice -> choice.planning() + choice.running());
    return text.toString();
  }

  private static String micros(
      List<Finding> findings,
      Function<Finding, Finding.Choice> side,
      ToDoubleFunction<Finding.Choice> nanos) {
    return number(geometricMean(findings.stream().map(side).mapToDouble(nanos).toArray()) / 1e3);
  }

  private static Errors rowErrors(List<Finding> findings, Function<Finding, Finding.Choice> side) {
    Errors errors = new Errors();
    findings.forEach(finding -> errors.addAll(side.apply(finding).rows()));
    return errors;
  }

  private static Errors timeErrors(List<Finding> findings, Function<Finding, Finding.Choice> side) {
    Errors errors = new Errors();
    findings.stream().map(side).forEach(choice -> errors.add(choice.predicted(), choice.running()));
    return errors;
  }

  private static double[] ratios(List<Finding> findings, Function<Finding, Finding.Choice> side) {
    return findings.stream()
        .mapToDouble(finding -> side.apply(finding).running() / finding.bestOrder())
        .filter(ratio -> !Double.isNaN(ratio))
        .toArray();
  }

  private static double geometricMean(double[] values) {
    return Math.exp(Arrays.stream(values).map(Math::log).average().orElse(Double.NaN));
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : "timed out";
    }
    return String.format(Locale.ROOT, value < 10 ? "%.2f" : value < 100 ? "%.1f" : "%.0f", value);
  }

  private static String fine(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  @com.google.errorprone.annotations.FormatMethod
  private static String line(String format, Object... cells) {
    return String.format(Locale.ROOT, format, cells).stripTrailing() + "\n";
  }
}
