package dev.kindred.sparql.results;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.engine.explain.TermNames;
import dev.kindred.formats.output.TextTable;
import dev.kindred.store.graph.Dictionary;
import dev.kindred.store.term.TermBuffer;

/// Writes rows as a [TextTable].
record TableRows(TextTable table, int columns, TermNames names, QueryControl control)
    implements RowWriter {
  @Override
  public void write(Rows rows) {
    for (int row = 0; row < rows.size(); row++) {
      String[] cells = new String[columns];
      for (int column = 0; column < cells.length; column++) {
        long id = rows.column(column)[row];
        cells[column] = id == Dictionary.NONE ? "" : cell(rows.decode(column, id));
      }
      for (long repeat = rows.repeats(row); repeat > 0; repeat--) {
        control.checkCancelled();
        table.add(cells);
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
    table.finish();
  }
}
