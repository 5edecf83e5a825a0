package dev.kindred.sparql.results;

import dev.kindred.engine.Rows;

/// Writes the rows of a SELECT.
public interface RowWriter {
  void write(Rows rows);

  /// Writes what closes the results. It is called only if the query ran to its end.
  void finish();
}
