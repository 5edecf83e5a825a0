package dev.kindred.propertygraph.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.formats.text.Decoding;
import dev.kindred.formats.text.StrictText;
import dev.kindred.store.file.Bytes;

/// Finds the rows and fields of a chunk, as RFC 4180 has them. Beyond that, a line may end with a
/// CR or an LF alone, spaces may stand around a quoted field, and a quote within an unquoted field
/// is only text. Safe for many threads.
final class RowSplitter {
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final byte[] delimiter;
  private final byte[] quote;
  private final boolean quotes;
  private final boolean backslashes;

  RowSplitter(ImportOptions options) {
    delimiter = String.valueOf(options.delimiter()).getBytes(UTF_8);
    quote = String.valueOf(options.quote()).getBytes(UTF_8);
    quotes = options.quote() != ImportOptions.NO_QUOTE;
    backslashes = options.has(ImportOptions.Flag.LEGACY_QUOTING);
  }

  /// Whether a line's end in a chunk may be within a field.
  boolean mayHaveQuote(Chunk chunk) {
    long pattern = (quote[0] & 0xFFL) * LOW_BITS;
    long found = 0;
    int position = 0;
    for (; position + Long.BYTES <= chunk.length && found == 0; position += Long.BYTES) {
      long differences = Bytes.word(chunk.bytes, position) ^ pattern;
      found = (differences - LOW_BITS) & ~differences & HIGH_BITS;
    }
    for (; position < chunk.length && found == 0; position++) {
      found = chunk.bytes[position] == quote[0] ? 1 : 0;
    }
    return quotes && found != 0;
  }

  /// Finds the rows, and changes no byte. If the last row's quote is not closed, the chunk's length
  /// shrinks to leave that row out, unless the file ends here.
  void split(Chunk chunk, boolean endsFile) {
    byte[] bytes = chunk.bytes;
    int position = 0;
    chunk.isSplit = true;
    while (position < chunk.length) {
      int rowStart = position;
      int firstField = chunk.fields;
      int line = chunk.lines;
      position = readField(chunk, position);
      while (position >= 0 && isAt(delimiter, bytes, position)) {
        position = readField(chunk, position + delimiter.length);
      }
      if (position < 0 || !endsLine(bytes[position])) {
        chunk.length = rowStart;
        chunk.fields = firstField;
        chunk.lines = line;
        if (position >= 0 || endsFile) {
          chunk.fail(
              chunk.rows,
              line,
              0,
              "a quoted field is not closed, or more follows its closing quote. Double each quote inside a field, and check --delimiter");
        }
        return;
      }
      position += isFollowedByLineFeed(chunk, position) ? 2 : 1;
      chunk.lines++;
      chunk.addRow(firstField, line);
    }
  }

  /// Returns the position after the field, or -1 if its quote is not closed.
  private int readField(Chunk chunk, int start) {
    byte[] bytes = chunk.bytes;
    int position = skipSpaces(bytes, start);
    if (quotes && isAt(quote, bytes, position)) {
      return readQuoted(chunk, position + quote.length);
    }
    byte first = delimiter[0];
    while (!endsLine(bytes[position])
        && (bytes[position] != first || !isAt(delimiter, bytes, position))) {
      position++;
    }
    chunk.addField(start, position, Chunk.PLAIN);
    return position;
  }

  private int readQuoted(Chunk chunk, int start) {
    byte[] bytes = chunk.bytes;
    byte first = quote[0];
    byte how = Chunk.QUOTED;
    for (int position = start; position < chunk.length; position++) {
      byte next = bytes[position];
      if (next == first || next == '\\') {
        int escaped = escapedAt(bytes, position);
        if (escaped >= 0) {
          how = Chunk.ESCAPED;
          position = escaped;
        } else if (isAt(quote, bytes, position)) {
          chunk.addField(start, position, how);
          return skipSpaces(bytes, position + quote.length);
        }
      } else if (endsLine(next) && !isFollowedByLineFeed(chunk, position)) {
        chunk.lines++;
      }
    }
    return -1;
  }

  /// If an escape starts here, the position of the character that it stands for, and otherwise -1.
  private int escapedAt(byte[] bytes, int position) {
    if (isAt(quote, bytes, position)) {
      return isAt(quote, bytes, position + quote.length) ? position + quote.length : -1;
    }
    return backslashes
            && bytes[position] == '\\'
            && (bytes[position + 1] == '\\' || isAt(quote, bytes, position + 1))
        ? position + 1
        : -1;
  }

  private int skipSpaces(byte[] bytes, int start) {
    int position = start;
    while ((bytes[position] == ' ' || bytes[position] == '\t')
        && bytes[position] != delimiter[0]
        && bytes[position] != quote[0]) {
      position++;
    }
    return position;
  }

  /// Splits a chunk if that is still to do, checks that it is UTF-8, and undoes its escapes.
  void decode(Chunk chunk) {
    if (!chunk.isSplit) {
      split(chunk, true);
    }
    checkEncoding(chunk);
    for (int field = 0; field < chunk.fields; field++) {
      if (chunk.quoting[field] == Chunk.ESCAPED) {
        unescape(chunk, field);
      }
    }
  }

  private void unescape(Chunk chunk, int field) {
    byte[] bytes = chunk.bytes;
    int end = chunk.starts[field];
    for (int position = end; position < chunk.ends[field]; position++) {
      position = Math.max(position, escapedAt(bytes, position));
      bytes[end++] = bytes[position];
    }
    chunk.ends[field] = end;
    chunk.quoting[field] = Chunk.QUOTED;
  }

  private static void checkEncoding(Chunk chunk) {
    byte[] bytes = chunk.bytes;
    int position = 0;
    while (position < chunk.length) {
      if (position + Long.BYTES <= chunk.length && (Bytes.word(bytes, position) & HIGH_BITS) == 0) {
        position += Long.BYTES;
        continue;
      }
      int length = bytes[position] >= 0 ? 1 : Decoding.sequenceLength(bytes, position);
      if (length == 0) {
        refuseByte(chunk, position);
        return;
      }
      position += length;
    }
  }

  private static void refuseByte(Chunk chunk, int bad) {
    int line = 0;
    int column = 1;
    for (int position = 0; position < bad; position++) {
      if (endsLine(chunk.bytes[position])) {
        line += isFollowedByLineFeed(chunk, position) ? 0 : 1;
        column = 1;
      } else if ((chunk.bytes[position] & 0xC0) != 0x80) {
        column++;
      }
    }
    int row = chunk.rows - 1;
    while (chunk.line(row) > line) {
      row--;
    }
    chunk.fail(
        row,
        line,
        column,
        StrictText.notUtf8(chunk.bytes[bad]) + ", or give --input-encoding, such as windows-1252");
  }

  static boolean endsLine(byte value) {
    return value == '\n' || value == '\r';
  }

  private static boolean isFollowedByLineFeed(Chunk chunk, int position) {
    return chunk.bytes[position] == '\r'
        && position + 1 < chunk.length
        && chunk.bytes[position + 1] == '\n';
  }

  /// Whether a character starts at a position. A line's end follows in the array, and is no part of
  /// any.
  private static boolean isAt(byte[] character, byte[] bytes, int position) {
    for (int index = 0; index < character.length; index++) {
      if (bytes[position + index] != character[index]) {
        return false;
      }
    }
    return true;
  }
}
