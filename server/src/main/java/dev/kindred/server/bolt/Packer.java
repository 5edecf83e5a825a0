package dev.kindred.server.bolt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Writes messages in PackStream, cut into chunks, to an array that grows.
final class Packer {
  private static final int MAX_CHUNK_BYTES = 0xFFFF;

  private final Dialect dialect;
  private byte[] bytes;
  private int length;
  private int messageStart;

  Packer(Dialect dialect, int capacity) {
    this.dialect = dialect;
    this.bytes = new byte[capacity];
  }

  Dialect dialect() {
    return dialect;
  }

  byte[] bytes() {
    return bytes;
  }

  int length() {
    return length;
  }

  /// Starts a message, which [#end] must follow after its fields.
  Packer begin(int tag, int fields) {
    messageStart = length;
    return number(0, 2).structure(tag, fields);
  }

  /// Writes a whole message that is encoded already, but not cut into chunks.
  Packer copy(byte[] message, int count) {
    messageStart = length;
    number(0, 2).raw(message, 0, count).end();
    return this;
  }

  void end() {
    int size = length - messageStart - 2;
    int chunks = Math.ceilDiv(size, MAX_CHUNK_BYTES);
    reserve(2 * chunks);
    // From the last chunk, each moves up to make room for the lengths before it.
    for (int chunk = chunks - 1; chunk >= 0; chunk--) {
      int from = messageStart + 2 + chunk * MAX_CHUNK_BYTES;
      int to = from + 2 * chunk;
      int count = Math.min(MAX_CHUNK_BYTES, size - chunk * MAX_CHUNK_BYTES);
      if (chunk > 0) {
        System.arraycopy(bytes, from, bytes, to, count);
      }
      bytes[to - 2] = (byte) (count >> 8);
      bytes[to - 1] = (byte) count;
    }
    length += 2 * (chunks - 1);
    number(0, 2);
  }

  Packer value(@Nullable Object value) {
    switch (value) {
      case null -> number(0xC0, 1);
      case String text -> text(text);
      case Long whole -> whole(whole);
      case Double real -> number(0xC1, 1).number(Double.doubleToRawLongBits(real), 8);
      case Boolean truth -> number(truth ? 0xC3 : 0xC2, 1);
      case List<?> list -> {
        list(list.size());
        list.forEach(this::value);
      }
      case Map<?, ?> map -> {
        header(0xA0, 0xD8, map.size());
        map.forEach((key, entry) -> value(key).value(entry));
      }
      case byte[] array -> sized(0xCC, array.length).raw(array, 0, array.length);
      default -> Structures.write(value, this);
    }
    return this;
  }

  Packer whole(long value) {
    if (value >= -16 && value < 128) {
      return number(value, 1);
    }
    int width =
        value == (byte) value ? 0 : value == (short) value ? 1 : value == (int) value ? 2 : 3;
    return number(0xC8 + width, 1).number(value, 1 << width);
  }

  Packer text(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    return header(0x80, 0xD0, encoded.length).raw(encoded, 0, encoded.length);
  }

  /// Writes a field that version 4.4 does not have.
  Packer elementId(String id) {
    return dialect.hasElementIds() ? text(id) : this;
  }

  /// Starts a list, whose elements must follow.
  Packer list(int size) {
    return header(0x90, 0xD4, size);
  }

  /// Starts a structure, whose fields must follow.
  Packer structure(int tag, int fields) {
    return number((0xB0 | fields) << 8 | tag, 2);
  }

  Packer raw(byte[] source, int from, int count) {
    reserve(count);
    System.arraycopy(source, from, bytes, length, count);
    length += count;
    return this;
  }

  private Packer header(int tinyMarker, int marker, int size) {
    return size < 16 ? number(tinyMarker | size, 1) : sized(marker, size);
  }

  private Packer sized(int marker, int size) {
    int width = size < 1 << 8 ? 0 : size < 1 << 16 ? 1 : 2;
    return number(marker + width, 1).number(size, 1 << width);
  }

  private Packer number(long value, int size) {
    reserve(size);
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      bytes[length++] = (byte) (value >> shift);
    }
    return this;
  }

  private void reserve(int more) {
    if (more > bytes.length - length) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(length, more), 2 * length));
    }
  }
}
