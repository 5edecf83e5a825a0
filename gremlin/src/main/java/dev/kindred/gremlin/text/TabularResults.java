package dev.kindred.gremlin.text;

import dev.kindred.engine.QueryControl;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.formats.output.Tables;
import dev.kindred.gremlin.Results;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.tinkerpop.gremlin.process.traversal.util.TraversalMetrics;
import org.jspecify.annotations.Nullable;

/// Writes each traversal's results as a table, CSV or TSV, with a row for each result.
public final class TabularResults implements Results {
  private final ByteOutput output;
  private final Tables tables;
  private final QueryControl control;
  private List<String> keys = List.of();
  private boolean expectsRows;

  /// @param control ends the writing of a result that occurs too often
  public TabularResults(Tables.Style style, OutputStream stream, QueryControl control) {
    this.output = new ByteOutput(stream);
    this.tables = new Tables(style, output);
    this.control = control;
  }

  @Override
  public void start(Results.Shape shape) {
    keys = shape.keys();
    expectsRows = shape.kind() == Results.Shape.Kind.VALUES;
  }

  @Override
  public void add(@Nullable Object value, long bulk) {
    if (!expectsRows || value instanceof TraversalMetrics) {
      expectsRows = false;
      output.write(value + "\n");
      return;
    }
    open();
    List<@Nullable Object> row = new ArrayList<>();
    if (keys.isEmpty()) {
      row.add(value);
    } else if (value instanceof Map<?, ?> map) {
      keys.forEach(key -> row.add(map.get(key)));
    } else {
      throw new IllegalArgumentException("A result with keys is no map: " + value);
    }
    for (long count = 0; count < bulk; count++) {
      if ((count & 0xFFF) == 0xFFF) {
        control.checkCancelled();
      }
      tables.add(row, Notation::literal);
    }
  }

  @Override
  public void finish() {
    if (expectsRows) {
      open();
    }
    tables.close();
    output.flush();
  }

  private void open() {
    if (!tables.isOpen()) {
      tables.open(keys.isEmpty() ? List.of("result") : keys);
    }
  }
}
