package dev.kindred.sparql.results;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.explain.TermNames;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/// Writes rows as a table for a terminal. The first rows decide the widths, so that it can stream.
final class TableRows implements RowWriter {
  private static final int MEASURED_ROWS = 1000;
  private static final int MAX_WIDTH = 100;

  private final TermNames names;
  private final ByteOutput output;
  private final QueryControl control;
  private final int[] widths;
  private final List<String[]> held = new ArrayList<>();
  private long count;

  TableRows(
      List<String> columns, Map<String, String> prefixes, ByteOutput output, QueryControl control) {
    this.names = new TermNames(prefixes);
    this.output = output;
    this.control = control;
    this.widths = new int[columns.size()];
    held.add(columns.toArray(String[]::new));
  }

  @Override
  public void write(Rows rows) {
    for (int row = 0; row < rows.size(); row++) {
      String[] cells = new String[widths.length];
      for (int column = 0; column < cells.length; column++) {
        long id = rows.column(column)[row];
        cells[column] = id == Dictionary.NONE ? "" : cell(rows.decode(column, id));
      }
      for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
        held.add(cells);
        if (++count >= MEASURED_ROWS) {
          writeHeld();
        }
      }
    }
  }

  private String cell(TermBuffer term) {
    // The escapes of N-Triples keep a literal from moving the cursor or starting a new line.
    String full = TermSyntax.N_TRIPLES.toText(term);
    return full.indexOf('\\') >= 0 ? full : names.of(term.toTerm());
  }

  @Override
  public void finish() {
    writeHeld();
    output.write("(" + count + (count == 1 ? " row)\n" : " rows)\n"));
  }

  private void writeHeld() {
    if (held.size() > count) {
      held.forEach(
          cells ->
              Arrays.setAll(
                  widths, column -> Math.clamp(cells[column].length(), widths[column], MAX_WIDTH)));
      held.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toArray(String[]::new));
    }
    for (String[] cells : held) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < cells.length; column++) {
        line.append(cells[column])
            .repeat(' ', 2 + Math.max(0, widths[column] - cells[column].length()));
      }
      output.write(line.toString().stripTrailing() + "\n");
      if (output.endRow()) {
        control.checkCancelled();
      }
    }
    held.clear();
  }
}
