package dev.kindred.sparql.input;

import dev.kindred.formats.text.Fault;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/// Reads a line-based document on several threads. Each takes the next chunk of whole lines from
/// the stream, so one decompresses while the others parse.
final class LineReader {
  private static final int FIRST_CHUNK_BYTES = 1 << 13;
  private static final int CHUNK_BYTES = 1 << 18;

  private final Document document;
  private final InputStream input;
  private final ChunkOrder order;

  // Guarded by the input.
  private byte[] carried = {};
  private int chunksTaken;
  private boolean ended;

  LineReader(Document document, InputStream input, ChunkOrder order) {
    this.document = document;
    this.input = input;
    this.order = order;
  }

  /// Parses chunks on the calling thread until none is left.
  void work(QuadOutput output) {
    LineParser parser = new LineParser(document, output);
    byte[] buffer = new byte[FIRST_CHUNK_BYTES];
    while (!order.isStopped()) {
      Chunk chunk = new Chunk(buffer);
      try {
        if (!take(chunk)) {
          return;
        }
        parse(chunk, parser, output);
      } catch (RuntimeException e) {
        chunk.failure = e instanceof Fault fault ? fault.atLine(chunk.lines + 1) : e;
      }
      output.flushCount();
      buffer =
          chunk.bytes.length < CHUNK_BYTES && chunk.length > chunk.bytes.length / 2
              ? new byte[CHUNK_BYTES]
              : chunk.bytes;
      order.settle(chunk);
    }
  }

  private boolean take(Chunk chunk) {
    synchronized (input) {
      if (ended) {
        return false;
      }
      chunk.number = chunksTaken++;
      // Whatever is thrown below, there is nothing to read after it.
      ended = true;
      int filled = carried.length;
      chunk.bytes = chunk.bytes.length < 2 * filled + 64 ? new byte[2 * filled + 64] : chunk.bytes;
      System.arraycopy(carried, 0, chunk.bytes, 0, filled);
      boolean skipping = false;
      while (true) {
        int room = chunk.bytes.length - LineParser.PADDING - 1;
        filled += read(chunk.bytes, filled, room - filled);
        skipping = skipping && blankFirstLine(chunk.bytes, filled);
        if (filled < room) {
          chunk.bytes[filled] = '\n';
          chunk.length = filled + 1;
          return true;
        }
        chunk.length = lastLineEnd(chunk.bytes, filled);
        if (chunk.length > 0) {
          carried = Arrays.copyOfRange(chunk.bytes, chunk.length, filled);
          ended = false;
          return true;
        }
        if (filled <= 8L * document.options().maxTermBytes() + CHUNK_BYTES && filled <= 1 << 29) {
          chunk.bytes = Arrays.copyOf(chunk.bytes, 2 * chunk.bytes.length);
          continue;
        }
        Fault tooLong = Fault.termTooLong(document.options().maxTermBytes());
        if (!document.options().lenient()) {
          throw tooLong;
        }
        if (chunk.warnings.count(Warnings.Topic.SKIPPED) == 0) {
          warn(chunk, Warnings.Topic.SKIPPED, tooLong);
        }
        // The last byte may be the carriage return that ends the line.
        chunk.bytes[0] = chunk.bytes[filled - 1];
        filled = 1;
        skipping = true;
      }
    }
  }

  /// Turns the rest of a line that is skipped into spaces, and says whether more of it is to come.
  private static boolean blankFirstLine(byte[] bytes, int length) {
    int end = 0;
    while (end < length && bytes[end] != '\n' && bytes[end] != '\r') {
      bytes[end++] = ' ';
    }
    return end == length;
  }

  private int read(byte[] into, int offset, int length) {
    try {
      return input.readNBytes(into, offset, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /// The end of the last whole line. A carriage return in the last place may be half of a CRLF.
  private static int lastLineEnd(byte[] bytes, int length) {
    int end = length;
    while (end > 0 && bytes[end - 1] != '\n' && (bytes[end - 1] != '\r' || end == length)) {
      end--;
    }
    return end;
  }

  private void parse(Chunk chunk, LineParser parser, QuadOutput output) {
    byte[] text = chunk.bytes;
    parser.reset(text);
    JenaParser fallback = null;
    for (int start = 0; start < chunk.length; chunk.lines++) {
      int first = parser.skipSpace(start);
      int end = parser.parse(first);
      boolean ordinary = end != LineParser.DECLINED;
      if (!ordinary) {
        for (end = first; text[end] != '\n' && text[end] != '\r'; ) {
          end++;
        }
      }
      try {
        if (ordinary && !output.emit(parser.hasGraph())) {
          warn(chunk, Warnings.Topic.ILL_TYPED, new Fault(0, 0, output.object.toTerm().toString()));
        } else if (!ordinary && end > first && text[first] != '#') {
          fallback =
              fallback == null
                  ? new JenaParser(document, output, (topic, fault) -> warn(chunk, topic, fault))
                  : fallback;
          parser.reset(text);
          fallback.parseLine(text, start, end);
        }
      } catch (Fault fault) {
        if (!document.options().lenient()) {
          throw fault;
        }
        warn(chunk, Warnings.Topic.SKIPPED, fault);
      }
      start = end + (text[end] == '\r' && end + 1 < chunk.length && text[end + 1] == '\n' ? 2 : 1);
    }
  }

  private void warn(Chunk chunk, Warnings.Topic topic, Fault fault) {
    chunk.warnings.add(topic, document.name(), fault.atLine(chunk.lines + 1));
  }
}
