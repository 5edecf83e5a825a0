package dev.kindred.cypher;

import dev.kindred.cypher.text.JsonResults;
import dev.kindred.cypher.text.TabularResults;
import dev.kindred.store.KindredException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes a statement's results as text. Its end is written only if the statement ran to its end.
public final class ResultWriter implements Results {
  public enum Format {
    TABLE,
    JSON,
    CSV,
    TSV;

    /// The format of a short name, which may be one that only RDF has.
    public static Format named(String name) {
      return Stream.of(values())
          .filter(format -> format.name().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new KindredException(
                      "The results of Cypher can be written as table, json, csv or tsv, and not as "
                          + name));
    }
  }

  private final Results writer;

  /// A writer of a table, of CSV or TSV, or of JSON in the shape of Neo4j's Query API, to which
  /// `withCounters` adds the counts of the changes. A table always has them.
  public ResultWriter(Format format, OutputStream stream, boolean withCounters) {
    this.writer =
        format == Format.JSON
            ? new JsonResults(stream, JsonResults.Style.PLAIN, withCounters, _ -> Map.of())
            : new TabularResults(format, stream, format == Format.TABLE);
  }

  @Override
  public void start(List<String> columns) {
    writer.start(columns);
  }

  @Override
  public void row(List<@Nullable Object> values) {
    writer.row(values);
  }

  @Override
  public void finish(Summary summary) {
    writer.finish(summary);
  }
}
