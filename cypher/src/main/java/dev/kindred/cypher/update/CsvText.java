package dev.kindred.cypher.update;

import dev.kindred.formats.text.Fault;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/// Turns CSV as Neo4j reads it into CSV as RFC 4180 has it. Between quotes, `\"` is a quote and
/// `\\` is a backslash, and any other backslash is itself. It throws a [Fault] for quotes that make
/// no sense.
final class CsvText extends Reader {
  private enum State {
    FIELD_START,
    PLAIN,
    QUOTED,
    AFTER_BACKSLASH,
    AFTER_QUOTE
  }

  private final Reader input;
  private final char separator;
  private final int maxFieldLength;
  private final char[] read = new char[8192];
  private final StringBuilder ready = new StringBuilder();
  private int given;
  private State state = State.FIELD_START;
  private long line = 1;
  private long fieldLine = 1;
  private long fieldLength;

  /// It is thrown once the rows before it have been read.
  private @Nullable Fault fault;

  CsvText(Reader input, char separator, int maxFieldLength) {
    this.input = input;
    this.separator = separator;
    this.maxFieldLength = maxFieldLength;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (given == ready.length()) {
      if (fault != null) {
        throw fault;
      }
      ready.setLength(0);
      given = 0;
      int count = input.read(read);
      if (count < 0 && (state == State.QUOTED || state == State.AFTER_BACKSLASH)) {
        throw new Fault(
            fieldLine,
            0,
            "a quoted field is not closed. Between quotes, write \\\\ for a backslash");
      }
      if (count < 0) {
        return -1;
      }
      for (int index = 0; index < count && fault == null; index++) {
        take(read[index]);
      }
    }
    int count = Math.min(length, ready.length() - given);
    ready.getChars(given, given + count, into, offset);
    given += count;
    return count;
  }

  private void take(char next) {
    boolean ends = next == separator || next == '\n' || next == '\r';
    if (state == State.FIELD_START) {
      fieldLine = line;
      fieldLength = 0;
    }
    line += next == '\n' ? 1 : 0;
    if (++fieldLength > maxFieldLength) {
      fault = Fault.termTooLong(maxFieldLength).atLine(fieldLine);
      return;
    }
    if (state == State.AFTER_QUOTE && !ends && next != '"') {
      fault =
          new Fault(
              line,
              0,
              "more follows a field's closing quote. Double each quote inside a field, and check FIELDTERMINATOR");
      return;
    }
    if (state == State.AFTER_BACKSLASH && next != '\\') {
      ready.append(next == '"' ? '"' : '\\');
    }
    if (state != State.QUOTED || next != '\\') {
      ready.append(next);
    }
    state =
        switch (state) {
          case FIELD_START, AFTER_QUOTE ->
              next == '"' ? State.QUOTED : ends ? State.FIELD_START : State.PLAIN;
          case PLAIN -> ends ? State.FIELD_START : State.PLAIN;
          case QUOTED ->
              next == '"' ? State.AFTER_QUOTE : next == '\\' ? State.AFTER_BACKSLASH : State.QUOTED;
          case AFTER_BACKSLASH -> State.QUOTED;
        };
  }

  @Override
  public void close() {}
}
