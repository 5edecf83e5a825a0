package dev.kindred.engine.explain;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// Writes an [Explanation] as JSON, with a line for each step.
final class ExplanationJson {
  private ExplanationJson() {}

  static String write(Explanation explanation) {
    StringJoiner fields = new StringJoiner(",\n ", "{", "}\n");
    add(fields, "provedEmpty", explanation.provedEmpty());
    add(fields, "optimizer", explanation.optimizer());
    add(fields, "plansConsidered", explanation.plansConsidered());
    add(fields, "planMicros", explanation.planMicros());
    add(fields, "predictedMicros", explanation.predictedMicros());
    add(fields, "predictedWarmMicros", explanation.predictedWarmMicros());
    add(fields, "actualMicros", explanation.actualMicros());
    add(fields, "threads", explanation.threads());
    add(fields, "rules", explanation.rules());
    StringJoiner types = new StringJoiner(", ", "{", "}");
    explanation.types().forEach((variable, kinds) -> add(types, variable, kinds));
    add(fields, "types", types);
    if (!explanation.widened().isEmpty()) {
      StringJoiner widened = new StringJoiner(", ", "{", "}");
      explanation.widened().forEach((term, parts) -> add(widened, term, parts));
      add(fields, "widened", widened);
    }
    add(fields, "droppedChecks", explanation.droppedChecks());
    StringJoiner steps = new StringJoiner(",\n  ", "[\n  ", "]").setEmptyValue("[]");
    for (Explanation.StepReport report : explanation.steps()) {
      StringJoiner step = new StringJoiner(", ", "{", "}");
      add(step, "operator", report.operator());
      add(step, "pattern", report.pattern());
      add(step, "detail", report.detail());
      add(step, "depth", report.depth());
      add(step, "estimatedRows", report.estimatedRows());
      add(step, "actualRows", report.actualRows());
      add(step, "predictedMicros", report.predictedMicros());
      if (report.traffic() != null) {
        add(step, "mode", report.traffic().mode());
        add(step, "bytes", report.traffic().bytes());
      }
      steps.add(step.toString());
    }
    add(fields, "steps", steps);
    return fields.toString();
  }

  private static void add(StringJoiner object, String name, @Nullable Object value) {
    if (value != null) {
      object.add(json(name) + ": " + json(value));
    }
  }

  private static String json(Object value) {
    return switch (value) {
      case String text -> quote(text);
      case Double number -> number(number);
      case List<?> items ->
          items.stream().map(ExplanationJson::json).collect(Collectors.joining(", ", "[", "]"));
      default -> value.toString();
    };
  }

  private static String number(double value) {
    if (!(value < 1e15)) {
      return Double.toString(Double.isFinite(value) ? value : Double.MAX_VALUE);
    }
    BigDecimal rounded = BigDecimal.valueOf(Math.round(value * 100), 2).stripTrailingZeros();
    return value >= 100 ? Long.toString(Math.round(value)) : rounded.toPlainString();
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      if (character == '"' || character == '\\') {
        quoted.append('\\').append(character);
      } else if (character < ' ') {
        quoted.append(String.format(Locale.ROOT, "\\u%04x", (int) character));
      } else {
        quoted.append(character);
      }
    }
    return quoted.append('"').toString();
  }
}
