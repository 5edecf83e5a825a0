package dev.kindred.engine.explain;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// Writes an [Explanation] as a tree. Rows flow downward, and a nested pipeline is drawn above the
/// operator that it feeds.
final class ExplanationText {
  private static final int MAX_KINDS = 4;

  private ExplanationText() {}

  static String write(Explanation explanation) {
    StringBuilder text = new StringBuilder();
    Double actual = explanation.actualMicros();
    String uncounted = actual == null ? null : "";
    text.append(row("estimated", actual == null ? null : "actual", "predicted", "step"));
    for (Explanation.StepReport step : explanation.steps()) {
      String indent =
          step.depth() == 0 ? "" : "│ ".repeat(step.depth() - 1) + (step.branch() ? "┌ " : "│ ");
      String detail = step.detail().isEmpty() ? "" : "  [" + step.detail() + "]";
      if (step.traffic() != null) {
        detail +=
            "  [migrates "
                + step.traffic().mode()
                + ", "
                + count(step.traffic().bytes())
                + " bytes]";
      }
      text.append(
          row(
              count(step.estimatedRows()),
              step.actualRows() == null ? uncounted : count(step.actualRows()),
              time(step.predictedMicros()),
              (indent + step.operator() + " " + step.pattern()).stripTrailing() + detail));
    }
    text.append('\n');
    explanation
        .widened()
        .forEach(
            (term, parts) ->
                text.append(fact("widened", term + " to " + String.join(" | ", parts))));
    explanation.types().forEach((variable, kinds) -> text.append(fact(variable, summarize(kinds))));
    explanation.droppedChecks().forEach(check -> text.append(fact("implied", check)));
    if (!explanation.rules().isEmpty()) {
      text.append(fact("rules", String.join(", ", explanation.rules())));
    }
    text.append(fact("optimizer", explanation.optimizer()));
    long plans = explanation.plansConsidered();
    text.append(
        fact(
            "planning",
            time(explanation.planMicros()) + " for " + plans + (plans == 1 ? " plan" : " plans")));
    String threads = explanation.threads() > 1 ? " on " + explanation.threads() + " threads" : "";
    String warm = ", or " + time(explanation.predictedWarmMicros()) + " when repeated";
    text.append(fact("predicted", time(explanation.predictedMicros()) + threads + warm));
    return (actual == null ? text : text.append(fact("actual", time(actual)))).toString();
  }

  private static String row(
      String estimated, @Nullable String actual, String predicted, String step) {
    String middle = actual == null ? "" : String.format(Locale.ROOT, "%13s", actual);
    return String.format(Locale.ROOT, "%13s%s%11s  %s", estimated, middle, predicted, step) + "\n";
  }

  private static String fact(String name, String value) {
    return String.format(Locale.ROOT, "%-12s %s", name, value) + "\n";
  }

  private static String summarize(List<String> kinds) {
    String shown = String.join(" | ", kinds.subList(0, Math.min(MAX_KINDS, kinds.size())));
    return kinds.size() > MAX_KINDS ? shown + " | " + (kinds.size() - MAX_KINDS) + " more" : shown;
  }

  private static String count(double rows) {
    return String.format(
        Locale.ROOT, rows >= 1e10 ? "%.2e" : rows > 0 && rows < 1 ? "%.2f" : "%,.0f", rows);
  }

  private static String time(double micros) {
    if (micros < 1000) {
      return String.format(Locale.ROOT, micros < 10 ? "%.1f µs" : "%.0f µs", micros);
    }
    return micros < 1e6
        ? String.format(Locale.ROOT, "%.2f ms", micros / 1e3)
        : String.format(Locale.ROOT, "%.3g s", micros / 1e6);
  }
}
