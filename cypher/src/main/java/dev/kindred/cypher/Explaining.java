package dev.kindred.cypher;

import dev.kindred.cypher.syntax.Parsed;
import dev.kindred.cypher.translate.StandIns;
import dev.kindred.cypher.translate.Translation;
import dev.kindred.engine.Analysis;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.propertygraph.graph.PropertyGraph;
import dev.kindred.propertygraph.value.Value;
import dev.kindred.store.graph.Graph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// A statement under EXPLAIN or PROFILE. It passes the results on, and adds the plan to their
/// summary.
final class Explaining implements Results {
  private final Parsed parsed;
  private final Results results;
  private final List<String> columns;
  private final List<Summary.Step> lastSteps;
  private long rows;

  /// Plans a statement on a graph. Under PROFILE it also runs a read, to count each step's rows.
  Explaining(
      Cypher cypher,
      Translations translations,
      Graph graph,
      Map<String, Value> given,
      QueryControl control,
      Results results) {
    this.parsed = translations.parsed;
    this.results = results;
    Map<String, Value> parameters = new HashMap<>(parsed.standIns());
    parameters.putAll(given);
    PropertyGraph nodes = new PropertyGraph(cypher.schema(graph));
    Translation translation = new Translation(() -> nodes, parameters, control);
    Executable executable =
        Executable.of(
            CypherQuery.guarded(() -> StandIns.translate(parsed.tree(), translation)),
            List.of(),
            List.of(),
            translations.search);
    Database database = cypher.database();
    Analysis analysis =
        database.analyze(
            translation.takeSnapshot(),
            executable.statement(),
            control,
            parsed.mode() == Parsed.Mode.PROFILE && !translations.needsSteps);
    this.columns = executable.names();
    this.lastSteps =
        tree(Explanation.of(analysis, database.coefficients(), Translation.PREFIXES).steps());
  }

  /// Runs the statement, unless it is only explained.
  void complete(Consumer<Results> run) {
    if (parsed.mode() == Parsed.Mode.PROFILE) {
      run.accept(this);
      return;
    }
    start(columns);
    Summary.Effect writing = columns.isEmpty() ? Summary.Effect.WRITE : Summary.Effect.READ_WRITE;
    if (parsed.command() != null) {
      writing = Summary.Effect.SCHEMA;
    }
    finish(new Summary(parsed.writes() ? writing : Summary.Effect.READ, Map.of(), null));
  }

  @Override
  public void start(List<String> names) {
    results.start(names);
  }

  @Override
  public void row(List<@Nullable Object> values) {
    rows++;
    results.row(values);
  }

  @Override
  public void finish(Summary summary) {
    Summary.Step last =
        new Summary.Step(
            "ProduceResults",
            String.join(", ", columns),
            lastSteps.isEmpty() ? 0 : lastSteps.getLast().estimatedRows(),
            parsed.mode() == Parsed.Mode.PROFILE ? Long.valueOf(rows) : null,
            lastSteps);
    results.finish(new Summary(summary.effect(), summary.changes(), last));
  }

  /// Gives each step its inputs: the step before it, and the last of each pipeline nested in it.
  private static List<Summary.Step> tree(List<Explanation.StepReport> reports) {
    record Open(int depth, Summary.Step step) {}
    List<Open> open = new ArrayList<>();
    for (Explanation.StepReport report : reports) {
      List<Summary.Step> inputs = new ArrayList<>();
      while (!open.isEmpty() && open.getLast().depth() > report.depth()) {
        inputs.addFirst(open.removeLast().step());
      }
      if (!open.isEmpty() && open.getLast().depth() == report.depth() && !report.branch()) {
        inputs.addFirst(open.removeLast().step());
      }
      open.add(
          new Open(
              report.depth(),
              new Summary.Step(
                  report.operator(),
                  report.pattern()
                      + (report.detail().isEmpty() ? "" : " (" + report.detail() + ")"),
                  report.estimatedRows(),
                  report.actualRows(),
                  inputs)));
    }
    return open.stream().map(Open::step).toList();
  }
}
