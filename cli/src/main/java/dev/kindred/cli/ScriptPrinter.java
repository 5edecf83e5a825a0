package dev.kindred.cli;

import dev.kindred.cypher.ResultWriter;
import dev.kindred.cypher.Results;
import dev.kindred.cypher.script.Script;
import dev.kindred.cypher.text.TabularResults;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Prints the results of a script of Cypher. JSON has a line for each statement. Tables are
/// followed by the totals of the changes, which is shorter than the counts of many statements.
final class ScriptPrinter implements Script.Output {
  private final ResultWriter.Format format;
  private final OutputStream stream;

  /// Null for JSON.
  private final @Nullable TabularResults tables;

  ScriptPrinter(ResultWriter.Format format, OutputStream stream) {
    this.format = format;
    this.stream = stream;
    this.tables =
        format == ResultWriter.Format.JSON ? null : new TabularResults(format, stream, false);
  }

  @Override
  public Results results(boolean writes) {
    return tables == null ? new ResultWriter(format, stream, writes) : tables;
  }

  @Override
  public void committed(Map<String, Long> changes) {
    if (format == ResultWriter.Format.TABLE) {
      // A failed statement may have left rows in the other writer, which must not appear.
      new TabularResults(format, stream, false).writeChanges(changes);
    }
  }
}
