package dev.kindred.propertygraph.csv;

import dev.kindred.formats.text.Fault;
import dev.kindred.formats.text.TextFile;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/// Cuts some files into chunks of whole rows, for any thread that asks.
final class ChunkReader implements AutoCloseable {
  private static final byte END_OF_FILE = 0x1A;

  private final List<Path> files;
  private final Charset encoding;
  private final RowSplitter splitter;
  private final Sizes sizes;
  private final LongConsumer progress;
  private int fileIndex;
  private long sequence;
  private @Nullable InputStream text;

  /// What was read after the last chunk's last row.
  private byte[] rest = {};

  /// How large chunks are.
  ///
  /// @param chunkBytes how much is read at a time, unless a row is longer
  /// @param rowBytes at which a row is refused, so that a stray quote cannot fill the heap
  record Sizes(int chunkBytes, int rowBytes) {}

  /// @param progress is told how many more bytes were read from the disk
  ChunkReader(List<Path> files, ImportOptions options, Sizes sizes, LongConsumer progress) {
    this.files = files;
    this.encoding = options.encoding();
    this.splitter = new RowSplitter(options);
    this.sizes = sizes;
    this.progress = progress;
  }

  /// Whether the first file is not yet read to its end.
  synchronized boolean isInFirstFile() {
    return fileIndex == 0;
  }

  synchronized boolean hasNext() {
    return fileIndex < files.size();
  }

  /// Fills a chunk with the next rows and finds their fields, unless all have been read. What goes
  /// wrong is left in the chunk.
  boolean next(Chunk chunk) {
    if (!cut(chunk)) {
      return false;
    }
    splitter.decode(chunk);
    return true;
  }

  private synchronized boolean cut(Chunk chunk) {
    if (!hasNext()) {
      return false;
    }
    Path file = files.get(fileIndex);
    chunk.file = file.toString();
    chunk.sequence = sequence++;
    chunk.startsFile = text == null;
    try {
      if (text == null) {
        text = open(file);
      }
      if (fill(chunk, text)) {
        closeFile();
        fileIndex++;
      }
    } catch (IOException | Fault e) {
      chunk.fail(TextFile.failure(chunk.file, e));
    }
    if (chunk.hasFault()) {
      close();
    }
    return true;
  }

  /// Returns whether the file has ended.
  private boolean fill(Chunk chunk, InputStream input) throws IOException {
    for (int wanted = rest.length + sizes.chunkBytes();
        ;
        wanted = (int) Math.min(2L * wanted, sizes.rowBytes())) {
      if (chunk.bytes.length <= wanted) {
        chunk.bytes = new byte[wanted + wanted / 8 + 1];
      }
      byte[] bytes = chunk.bytes;
      System.arraycopy(rest, 0, bytes, 0, rest.length);
      int filled = rest.length + input.readNBytes(bytes, rest.length, wanted - rest.length);
      boolean ended = filled < wanted;
      if (ended && filled > 0 && !RowSplitter.endsLine(bytes[filled - 1])) {
        filled -= bytes[filled - 1] == END_OF_FILE ? 1 : 0;
        bytes[filled++] = '\n';
      }
      chunk.clear();
      chunk.length = ended ? filled : lastLineEnd(bytes, filled);
      // Only where there are quotes must the other threads wait until the rows are known.
      if (splitter.mayHaveQuote(chunk)) {
        splitter.split(chunk, ended);
      }
      rest = Arrays.copyOfRange(bytes, chunk.length, filled);
      if (ended || chunk.length > 0 || chunk.hasFault()) {
        return ended;
      }
      if (wanted >= sizes.rowBytes()) {
        chunk.fail(
            0,
            0,
            0,
            "a quoted field is not closed, or the row is longer than "
                + sizes.rowBytes()
                + " bytes. A larger --max-term-size allows longer rows");
        return false;
      }
    }
  }

  /// A final CR does not count, since an LF may follow it.
  private static int lastLineEnd(byte[] bytes, int filled) {
    int end = bytes[filled - 1] == '\r' ? filled - 1 : filled;
    while (end > 0 && !RowSplitter.endsLine(bytes[end - 1])) {
      end--;
    }
    return end;
  }

  private InputStream open(Path file) throws IOException {
    InputStream raw =
        new FilterInputStream(Files.newInputStream(file)) {
          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            progress.accept(Math.max(0, count));
            return count;
          }

          // A pipe cannot say, and the JDK throws if it is asked.
          @Override
          public int available() {
            return 0;
          }
        };
    try {
      return TextFile.open(raw, encoding);
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  private void closeFile() {
    InputStream open = text;
    text = null;
    try (open) {
      rest = new byte[0];
    } catch (IOException _) {
      // Nothing more is wanted of it.
    }
  }

  /// Gives no more chunks.
  @Override
  public synchronized void close() {
    fileIndex = files.size();
    closeFile();
  }
}
