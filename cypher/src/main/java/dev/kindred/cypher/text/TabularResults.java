package dev.kindred.cypher.text;

import dev.kindred.cypher.ResultWriter.Format;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.Tables;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Writes the results of one statement or of several as tables, CSV or TSV, with an empty line
/// between them. A plan is one more table.
public final class TabularResults implements Results {
  private static final List<String> PLAN_COLUMNS =
      List.of("operator", "details", "estimatedRows", "rows");

  private final Tables tables;
  private final ByteOutput output;
  private final boolean withChanges;
  private List<String> columns = List.of();

  /// A writer in any format but JSON.
  ///
  /// @param withChanges whether the counts of a statement's changes follow its rows
  public TabularResults(Format format, OutputStream stream, boolean withChanges) {
    this.output = new ByteOutput(stream);
    this.tables = new Tables(Tables.Style.valueOf(format.name()), output);
    this.withChanges = withChanges;
  }

  @Override
  public void start(List<String> names) {
    columns = names;
  }

  @Override
  public void row(List<@Nullable Object> values) {
    if (!tables.isOpen()) {
      tables.open(columns);
    }
    tables.add(values, Notation::literal);
  }

  @Override
  public void finish(Summary summary) {
    Summary.Step plan = summary.plan();
    boolean onlyExplained = plan != null && plan.rows() == null;
    if (!tables.isOpen() && !columns.isEmpty() && !onlyExplained) {
      tables.open(columns);
    }
    tables.close();
    if (plan != null) {
      writePlan(plan, PLAN_COLUMNS.subList(0, onlyExplained ? 3 : 4));
    }
    writeChanges(withChanges ? summary.changes() : Map.of());
  }

  /// Writes a line for each count that is not zero.
  public void writeChanges(Map<String, Long> changes) {
    changes.forEach(
        (change, count) -> output.write(count == 0 ? "" : change + ": " + count + "\n"));
    if (output.length() > 0) {
      output.flush();
    }
  }

  /// The last step comes first. Below a step stand its further inputs, indented, and then its
  /// first.
  private void writePlan(Summary.Step last, List<String> names) {
    record Placed(Summary.Step step, int depth) {}
    tables.open(names);
    Deque<Placed> waiting = new ArrayDeque<>(List.of(new Placed(last, 0)));
    while (!waiting.isEmpty()) {
      Placed next = waiting.pop();
      Summary.Step step = next.step();
      List<String> cells =
          List.of(
              "| ".repeat(next.depth()) + step.operator(),
              step.details().replaceAll("\\p{Cntrl}", " "),
              Long.toString(Math.round(step.estimatedRows())),
              Objects.toString(step.rows(), ""));
      tables.add(cells.subList(0, names.size()).toArray(String[]::new));
      for (int input = 0; input < step.inputs().size(); input++) {
        waiting.push(new Placed(step.inputs().get(input), next.depth() + Math.min(1, input)));
      }
    }
    tables.close();
  }
}
