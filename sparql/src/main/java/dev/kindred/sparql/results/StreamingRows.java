package dev.kindred.sparql.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Rows;
import dev.kindred.formats.output.ByteOutput;
import dev.kindred.store.graph.Dictionary;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/// Writes rows in one of the four standard formats.
///
/// A column often repeats a term, so it remembers where in the current chunk it wrote each of some
/// ids, and copies those bytes in place of decoding and escaping again.
final class StreamingRows implements RowWriter {
  private static final int REMEMBERED = 64;

  private final Layout layout;
  private final ByteOutput output;
  private final QueryControl control;
  private final long[][] ids;

  /// For each column and place: an id plus one, and where its bytes start and end.
  private long[] remembered = {};

  private boolean started;

  /// The fixed text of a format.
  ///
  /// @param cellStarts what stands before each column's term
  /// @param keepsUnbound whether an unbound column still takes its place between separators
  record Layout(
      TermSyntax syntax,
      String header,
      byte[] rowStart,
      byte[][] cellStarts,
      byte[] cellEnd,
      byte[] cellSeparator,
      boolean keepsUnbound,
      byte[] rowEnd,
      byte[] rowSeparator,
      String footer) {}

  StreamingRows(Layout layout, ByteOutput output, QueryControl control) {
    this.layout = layout;
    this.output = output;
    this.control = control;
    this.ids = new long[layout.cellStarts().length][];
    output.write(layout.header());
  }

  static Layout json(List<String> columns) {
    String names = columns.isEmpty() ? "" : '"' + String.join("\",\"", columns) + '"';
    return new Layout(
        TermSyntax.JSON,
        "{\"head\":{\"vars\":[" + names + "]},\"results\":{\"bindings\":[\n",
        bytes("{"),
        each(columns, "\"", "\":"),
        bytes(""),
        bytes(","),
        false,
        bytes("}"),
        bytes(",\n"),
        "\n]}}\n");
  }

  static Layout xml(List<String> columns) {
    String names =
        columns.stream()
            .map(name -> "<variable name=\"" + name + "\"/>")
            .collect(Collectors.joining());
    return new Layout(
        TermSyntax.XML,
        ResultFormat.XML_START + "<head>" + names + "</head>\n<results>\n",
        bytes("<result>"),
        each(columns, "<binding name=\"", "\">"),
        bytes("</binding>"),
        bytes(""),
        false,
        bytes("</result>\n"),
        bytes(""),
        "</results>\n</sparql>\n");
  }

  static Layout separated(
      TermSyntax syntax, List<String> headings, String separator, String lineEnd) {
    byte[] none = {};
    String header = String.join(separator, headings) + lineEnd;
    return new Layout(
        syntax,
        header,
        none,
        new byte[headings.size()][0],
        none,
        bytes(separator),
        true,
        bytes(lineEnd),
        none,
        "");
  }

  @Override
  public void write(Rows rows) {
    Arrays.setAll(ids, rows::column);
    if (remembered.length == 0 && rows.size() > 16) {
      remembered = new long[3 * REMEMBERED * ids.length];
    }
    for (int row = 0; row < rows.size(); row++) {
      if (started) {
        output.write(layout.rowSeparator());
      }
      started = true;
      int start = output.length();
      writeRow(rows, row);
      if (rows.repeats(row) > 1) {
        repeat(output.copy(start), rows.repeats(row) - 1);
      }
      endRow();
    }
  }

  private void writeRow(Rows rows, int row) {
    output.write(layout.rowStart());
    boolean first = true;
    for (int column = 0; column < ids.length; column++) {
      long id = ids[column][row];
      if (!first && (id != Dictionary.NONE || layout.keepsUnbound())) {
        output.write(layout.cellSeparator());
      }
      first &= id == Dictionary.NONE && !layout.keepsUnbound();
      if (id != Dictionary.NONE) {
        writeCell(rows, column, id);
      }
    }
    output.write(layout.rowEnd());
  }

  private void writeCell(Rows rows, int column, long id) {
    int place = 3 * (column * REMEMBERED + (int) (id & (REMEMBERED - 1)));
    if (place < remembered.length && remembered[place] == id + 1) {
      output.repeat((int) remembered[place + 1], (int) remembered[place + 2]);
      return;
    }
    int start = output.length();
    output.write(layout.cellStarts()[column]);
    layout.syntax().write(rows.decode(column, id), output);
    output.write(layout.cellEnd());
    if (place < remembered.length) {
      remembered[place] = id + 1;
      remembered[place + 1] = start;
      remembered[place + 2] = output.length();
    }
  }

  private void repeat(byte[] row, long times) {
    for (long repeat = 0; repeat < times; repeat++) {
      output.write(layout.rowSeparator());
      output.write(row);
      endRow();
    }
  }

  private void endRow() {
    if (output.endRow()) {
      Arrays.fill(remembered, 0);
      control.checkCancelled();
    }
  }

  @Override
  public void finish() {
    output.write(layout.footer());
  }

  private static byte[][] each(List<String> columns, String before, String after) {
    byte[][] starts = new byte[columns.size()][];
    Arrays.setAll(starts, column -> bytes(before + columns.get(column) + after));
    return starts;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
