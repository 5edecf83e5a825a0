package dev.kindred.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/// Decodes UTF-8, and fails with the line and column of a byte that is not.
public final class StrictText extends Reader {
  private final InputStream input;
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private final ByteBuffer bytes;
  private final CharBuffer characters;
  private final Watcher watcher;
  private final boolean marksBadBytes;
  private @Nullable Fault fault;
  private boolean ended;
  private long line = 1;
  private long column = 1;

  /// Sees each character, and may throw a [Fault].
  public interface Watcher {
    void see(char character, long line, long column);
  }

  public StrictText(InputStream input, int bufferSize, Watcher watcher) {
    this(input, bufferSize, watcher, false);
  }

  /// @param marksBadBytes whether a byte that is not UTF-8 becomes half of a surrogate pair, which
  ///   spoils only the term that has it
  public StrictText(InputStream input, int bufferSize, Watcher watcher, boolean marksBadBytes) {
    this.marksBadBytes = marksBadBytes;
    this.input = input;
    this.bytes = ByteBuffer.allocate(bufferSize + 4).limit(0);
    this.characters = CharBuffer.allocate(bufferSize + 4).limit(0);
    this.watcher = watcher;
  }

  @Override
  public int read(char[] into, int offset, int length) {
    while (!characters.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, characters.remaining());
    characters.get(into, offset, count);
    for (int index = offset; index < offset + count; index++) {
      try {
        watcher.see(into[index], line, column);
      } catch (Fault thrown) {
        fault = thrown;
        throw thrown;
      }
      line += into[index] == '\n' ? 1 : 0;
      column = into[index] == '\n' ? 1 : column + 1;
    }
    return count;
  }

  /// Throws again what reading threw, for a parser that has put it into its own words.
  public void repeatFault() {
    if (fault != null) {
      throw fault;
    }
  }

  private void decodeMore() {
    bytes.compact();
    try {
      int read = ended ? -1 : input.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = read < 0;
      bytes.position(bytes.position() + Math.max(0, read)).flip();
    } catch (IOException e) {
      // Parsers tend to take an IOException for the end of the text.
      throw new UncheckedIOException(e);
    }
    CoderResult result = decoder.decode(bytes, characters.clear(), ended);
    if (!characters.flip().hasRemaining() && result.isError()) {
      if (marksBadBytes) {
        characters.clear().put((char) (Character.MIN_LOW_SURROGATE + (bytes.get() & 0xFF))).flip();
        return;
      }
      fault = new Fault(line, column, notUtf8(bytes.get()));
      throw fault;
    }
  }

  public static boolean standsForByte(int codePoint) {
    return (codePoint & ~0xFF) == Character.MIN_LOW_SURROGATE;
  }

  public static String notUtf8(byte value) {
    return "the byte 0x"
        + HexFormat.of().withUpperCase().toHexDigits(value)
        + " is not UTF-8; convert the file, for example with iconv";
  }

  @Override
  public void close() {}
}
