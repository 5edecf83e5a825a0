package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Fault;
import dev.kindred.store.KindredException;
import dev.kindred.store.term.TermCheck;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// Some whole rows of a file, and where their fields lie. One thread fills it again and again.
///
/// A fault cuts the rows short, and the work goes on with those before it. So the fault that is
/// thrown in the end is the first, whichever step finds it.
final class Chunk {
  static final byte PLAIN = 0;
  static final byte QUOTED = 1;

  /// Quoted, with escapes that are yet to be undone.
  static final byte ESCAPED = 2;

  /// UTF-8, of which the first [#length] bytes count. They end with a line's end.
  byte[] bytes = {};

  int length;
  String file = "";

  /// Its place among the chunks of its files.
  long sequence;

  boolean startsFile;
  boolean isSplit;

  /// The line at which it starts, which is known only once it has had its turn.
  long firstLine;

  /// How many lines end in it.
  int lines;

  int rows;

  // By row: its first field, its number of fields, and its line within the chunk.
  private int[] firstFields = new int[64];
  private int[] widths = new int[64];
  private int[] rowLines = new int[64];

  int fields;
  int[] starts = new int[64];
  int[] ends = new int[64];
  byte[] quoting = new byte[64];

  private @Nullable Fault fault;
  private @Nullable KindredException failure;

  void clear() {
    length = 0;
    isSplit = false;
    lines = 0;
    rows = 0;
    fields = 0;
    fault = null;
    failure = null;
  }

  void addField(int start, int end, byte how) {
    if (fields == starts.length) {
      starts = Arrays.copyOf(starts, 2 * fields);
      ends = Arrays.copyOf(ends, 2 * fields);
      quoting = Arrays.copyOf(quoting, 2 * fields);
    }
    starts[fields] = start;
    ends[fields] = end;
    quoting[fields++] = how;
  }

  /// Makes a row of the fields from one on.
  void addRow(int firstField, int line) {
    if (rows == widths.length) {
      firstFields = Arrays.copyOf(firstFields, 2 * rows);
      widths = Arrays.copyOf(widths, 2 * rows);
      rowLines = Arrays.copyOf(rowLines, 2 * rows);
    }
    firstFields[rows] = firstField;
    widths[rows] = fields - firstField;
    rowLines[rows++] = line;
  }

  void moveRow(int from, int to) {
    firstFields[to] = firstFields[from];
    widths[to] = widths[from];
    rowLines[to] = rowLines[from];
  }

  int field(int row, int column) {
    return firstFields[row] + column;
  }

  int width(int row) {
    return widths[row];
  }

  /// The number of lines in the chunk that end before a row.
  int line(int row) {
    return rowLines[row];
  }

  String text(int field) {
    return new String(bytes, starts[field], ends[field] - starts[field], UTF_8);
  }

  List<String> texts(int row) {
    return IntStream.range(0, widths[row]).mapToObj(column -> text(field(row, column))).toList();
  }

  boolean holds(int field, byte[] text) {
    return Arrays.equals(bytes, starts[field], ends[field], text, 0, text.length);
  }

  /// Whether a field has nothing but white space of any script.
  boolean isBlank(int field) {
    for (int position = starts[field]; position < ends[field]; position++) {
      if (bytes[position] < 0) {
        return text(field).chars().allMatch(Chunk::isSpace);
      }
      if (bytes[position] > ' ' || !isSpace(bytes[position])) {
        return false;
      }
    }
    return true;
  }

  /// Old programs end a file with the character 0x1A.
  private static boolean isSpace(int character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || character == 0x1A;
  }

  /// Ends the rows before one that has a fault.
  void fail(int row, String cause) {
    fail(row, rowLines[row], 0, cause);
  }

  /// The same, for what reading the row has thrown.
  void fail(int row, RuntimeException thrown) {
    fail(
        row,
        thrown instanceof TermCheck.RefusedException refusal
            ? refusal.reason()
            : String.valueOf(thrown.getMessage()));
  }

  /// @param line the number of lines in the chunk that end before the fault
  /// @param column counts from one, or is zero
  void fail(int row, int line, int column, String cause) {
    rows = row;
    fault = new Fault(line, column, cause);
  }

  /// Notes that the file cannot be read.
  void fail(KindredException thrown) {
    clear();
    failure = thrown;
  }

  boolean hasFault() {
    return fault != null || failure != null;
  }

  void throwFault() {
    if (failure != null) {
      throw failure;
    }
    if (fault != null) {
      throw new KindredException(fault.atLine(firstLine + fault.line).describe(file));
    }
  }

  /// A cause with the file and line of a row.
  String describe(int row, String cause) {
    return new Fault(firstLine + rowLines[row], 0, cause).describe(file);
  }
}
