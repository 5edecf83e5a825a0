package dev.kindred.cypher.text;

import dev.kindred.cypher.ResultWriter.Format;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.TextTable;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/// Writes the results of one statement or of several as tables, CSV or TSV, with an empty line
/// between them. A plan is one more table.
public final class TabularResults implements Results {
  private static final List<String> PLAN_COLUMNS =
      List.of("operator", "details", "estimatedRows", "rows");

  private final Format format;
  private final ByteOutput output;
  private final boolean withChanges;
  private List<String> columns = List.of();
  private boolean isOpen;
  private boolean hasWritten;
  private @Nullable TextTable table;

  /// A writer in any format but JSON.
  ///
  /// @param withChanges whether the counts of a statement's changes follow its rows
  public TabularResults(Format format, OutputStream stream, boolean withChanges) {
    this.format = format;
    this.output = new ByteOutput(stream);
    this.withChanges = withChanges;
  }

  @Override
  public void start(List<String> names) {
    columns = names;
  }

  @Override
  public void row(List<@Nullable Object> values) {
    if (!isOpen) {
      open(columns);
    }
    String[] cells = new String[values.size()];
    for (int column = 0; column < cells.length; column++) {
      Object value = values.get(column);
      cells[column] =
          table == null && (value == null || value instanceof String)
              ? Objects.toString(value, "")
              : Notation.literal(value);
    }
    add(cells);
  }

  @Override
  public void finish(Summary summary) {
    Summary.Step plan = summary.plan();
    boolean onlyExplained = plan != null && plan.rows() == null;
    if (!isOpen && !columns.isEmpty() && !onlyExplained) {
      open(columns);
    }
    close();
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
    open(names);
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
      add(cells.subList(0, names.size()).toArray(String[]::new));
      for (int input = 0; input < step.inputs().size(); input++) {
        waiting.push(new Placed(step.inputs().get(input), next.depth() + Math.min(1, input)));
      }
    }
    close();
  }

  private void open(List<String> names) {
    if (hasWritten) {
      output.write(format == Format.CSV ? "\r\n" : "\n");
    }
    isOpen = true;
    hasWritten = true;
    if (format == Format.TABLE) {
      table = new TextTable(names, output);
    } else {
      add(names.toArray(String[]::new));
    }
  }

  private void add(String[] cells) {
    if (table != null) {
      table.add(cells);
    } else if (format == Format.CSV) {
      output.write(CSVFormat.RFC4180.format((Object[]) cells) + "\r\n");
    } else {
      output.write(CSVFormat.POSTGRESQL_TEXT.format((Object[]) cells) + "\n");
    }
    output.endRow();
  }

  private void close() {
    if (table != null) {
      table.finish();
    }
    table = null;
    isOpen = false;
  }
}
