package dev.kindred.engine.explain;

import dev.kindred.costmodel.Coefficients;
import dev.kindred.engine.Analysis;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.engine.View;
import dev.kindred.store.Snapshot;
import dev.kindred.store.term.PrefixNames;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// What the optimizer decided for a query, and what happened if the query was run.
///
/// @param predictedMicros the time of its first run on a server that has run other queries
/// @param predictedWarmMicros its time once it has run a few times, which is what steps predict
/// @param actualMicros null unless the query was run
/// @param types for each variable of a pattern, the kinds that type inference left it
/// @param droppedChecks the triple patterns that those kinds imply, which are never looked up
/// @param steps every operator, in the order that rows pass through them
/// @param optimizer what chose the plan: `statistics`, `learned`, `greedy` or `written`
/// @param widened for each class or property that inference adds to, where its triples come from
public record Explanation(
    boolean provedEmpty,
    long plansConsidered,
    double planMicros,
    double predictedMicros,
    double predictedWarmMicros,
    @Nullable Double actualMicros,
    int threads,
    List<String> rules,
    Map<String, List<String>> types,
    List<String> droppedChecks,
    List<StepReport> steps,
    String optimizer,
    Map<String, List<String>> widened) {
  /// An explanation of a query without inference.
  public Explanation(
      boolean provedEmpty,
      long plansConsidered,
      double planMicros,
      double predictedMicros,
      double predictedWarmMicros,
      @Nullable Double actualMicros,
      int threads,
      List<String> rules,
      Map<String, List<String>> types,
      List<String> droppedChecks,
      List<StepReport> steps,
      String optimizer) {
    this(
        provedEmpty,
        plansConsidered,
        planMicros,
        predictedMicros,
        predictedWarmMicros,
        actualMicros,
        threads,
        rules,
        types,
        droppedChecks,
        steps,
        optimizer,
        Map.of());
  }

  /// An explanation of a plan by the statistics, which predicts the same time for every run.
  public Explanation(
      boolean provedEmpty,
      long plansConsidered,
      double planMicros,
      double predictedMicros,
      @Nullable Double actualMicros,
      int threads,
      List<String> rules,
      Map<String, List<String>> types,
      List<String> droppedChecks,
      List<StepReport> steps) {
    this(
        provedEmpty,
        plansConsidered,
        planMicros,
        predictedMicros,
        predictedMicros,
        actualMicros,
        threads,
        rules,
        types,
        droppedChecks,
        steps,
        "statistics");
  }

  /// One operator.
  ///
  /// @param depth how many operators it is nested in; it feeds the next step of a smaller depth
  /// @param branch whether it is the first step of a nested pipeline
  /// @param detail how the operator does its work, or empty
  /// @param actualRows null unless the query was run
  /// @param traffic null unless the step uses a cluster's network
  public record StepReport(
      String operator,
      String pattern,
      String detail,
      int depth,
      boolean branch,
      double estimatedRows,
      @Nullable Long actualRows,
      double predictedMicros,
      @Nullable Traffic traffic) {}

  /// Whether a step migrates `data` or `execution`, and the bytes that it is estimated to move.
  public record Traffic(String mode, double bytes) {}

  /// Plans a statement, runs it if `analyze` is set, and names terms by some prefixes and the
  /// store's.
  public static Explanation of(
      Database database,
      Statement statement,
      QueryControl control,
      boolean analyze,
      Map<String, String> prefixes) {
    try (Snapshot snapshot = database.snapshot()) {
      TermNames names =
          new TermNames(PrefixNames.merge(snapshot.graph().metadata().prefixes(), prefixes));
      Analysis analysis = database.analyze(snapshot, statement, control, analyze);
      View view = statement.view();
      return new Explainer(analysis, database.coefficients(), names)
          .explain(
              view == null
                  ? Map.of()
                  : view.describe(statement.query().plan(), snapshot.graph(), control, names::of));
    }
  }

  /// Explains an analysis whose snapshot can still be read.
  public static Explanation of(
      Analysis analysis, Coefficients coefficients, Map<String, String> prefixes) {
    return new Explainer(analysis, coefficients, new TermNames(prefixes)).explain(Map.of());
  }

  public String toText() {
    return ExplanationText.write(this);
  }

  public String toJson() {
    return ExplanationJson.write(this);
  }
}
