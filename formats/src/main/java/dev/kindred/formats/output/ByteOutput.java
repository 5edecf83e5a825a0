package dev.kindred.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/// A buffer in front of a stream. It starts small, and hands its bytes on only between rows, once
/// it holds a chunk's worth.
public final class ByteOutput {
  private static final int CHUNK_BYTES = 60 << 10;

  private final OutputStream stream;
  private byte[] bytes = new byte[1024];
  private int length;

  public ByteOutput(OutputStream stream) {
    this.stream = stream;
  }

  public int length() {
    return length;
  }

  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  public void write(byte[] source, int from, int to) {
    reserve(to - from);
    System.arraycopy(source, from, bytes, length, to - from);
    length += to - from;
  }

  public void write(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
  }

  public void write(String text) {
    write(text.getBytes(UTF_8));
  }

  /// Writes again what was written at `[from, to)` since the last chunk was handed on.
  public void repeat(int from, int to) {
    reserve(to - from);
    write(bytes, from, to);
  }

  public byte[] copy(int from) {
    return Arrays.copyOfRange(bytes, from, length);
  }

  /// Hands the bytes on if they fill a chunk, and says whether it did.
  public boolean endRow() {
    boolean full = length >= CHUNK_BYTES;
    if (full) {
      flush();
    }
    return full;
  }

  public void flush() {
    try {
      stream.write(bytes, 0, length);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    length = 0;
  }

  private void reserve(int more) {
    if (more > bytes.length - length) {
      bytes =
          Arrays.copyOf(
              bytes,
              Math.max(
                  length + more,
                  bytes.length < CHUNK_BYTES ? 4 * bytes.length : bytes.length + bytes.length / 2));
    }
  }
}
