package dev.kindred.server.bolt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Reads one message of PackStream into the values that Cypher takes as parameters. A declared
/// length is checked against the bytes that are left, and nothing is allocated for a list or a map
/// before its elements are read.
final class Unpacker {
  /// About what a value takes on the heap, which for a value of one byte is far more than that.
  private static final int VALUE_BYTES = 48;

  private final byte[] bytes;
  private final int length;
  private final int maxNesting;
  private long room;
  private int position;

  /// A message's kind and its fields.
  record Structure(int tag, List<@Nullable Object> fields) {}

  /// A reader whose values may take about `memory` bytes.
  Unpacker(byte[] bytes, int length, int maxNesting, long memory) {
    this.bytes = bytes;
    this.length = length;
    this.maxNesting = maxNesting;
    this.room = memory;
  }

  Structure message() {
    int marker = (int) unsigned(1);
    if (marker >> 4 != 0xB) {
      throw malformed("it is not a structure");
    }
    int tag = (int) unsigned(1);
    // The fields, and the map of parameters, are not the user's nesting.
    Structure message = new Structure(tag, list(marker & 15, -2));
    if (position < length) {
      throw malformed("more follows its last field");
    }
    return message;
  }

  private @Nullable Object value(int depth) {
    room -= VALUE_BYTES;
    if (room < 0) {
      throw new StatusException(
          StatusCodes.INVALID,
          "The request's values need more than the memory limit (--query-memory)");
    }
    int marker = (int) unsigned(1);
    if (marker < 0x80 || marker >= 0xF0) {
      return (long) (byte) marker;
    }
    return switch (marker < 0xC0 ? marker & 0xF0 : marker) {
      case 0x80 -> string(marker & 15);
      case 0x90 -> list(marker & 15, depth);
      case 0xA0 -> map(marker & 15, depth);
      case 0xB0 -> Structures.read((int) unsigned(1), list(marker & 15, depth));
      case 0xC0 -> null;
      case 0xC1 -> Double.longBitsToDouble(unsigned(8));
      case 0xC2 -> false;
      case 0xC3 -> true;
      case 0xC8 -> (long) (byte) unsigned(1);
      case 0xC9 -> (long) (short) unsigned(2);
      case 0xCA -> (long) (int) unsigned(4);
      case 0xCB -> unsigned(8);
      case 0xCC, 0xCD, 0xCE -> byteArray(size(marker));
      case 0xD0, 0xD1, 0xD2 -> string(size(marker));
      case 0xD4, 0xD5, 0xD6 -> list(size(marker), depth);
      case 0xD8, 0xD9, 0xDA -> map(size(marker), depth);
      default ->
          throw malformed("no value starts with 0x" + HexFormat.of().toHexDigits((byte) marker));
    };
  }

  /// A marker's last two bits say whether the size after it has one, two or four bytes.
  private int size(int marker) {
    long size = unsigned(1 << (marker & 3));
    require(size);
    return (int) size;
  }

  private List<@Nullable Object> list(int size, int depth) {
    checkDepth(depth);
    List<@Nullable Object> list = new ArrayList<>();
    for (int place = 0; place < size; place++) {
      list.add(value(depth + 1));
    }
    return list;
  }

  private Map<String, @Nullable Object> map(int size, int depth) {
    checkDepth(depth);
    Map<String, @Nullable Object> map = new HashMap<>();
    for (int place = 0; place < size; place++) {
      if (!(value(depth + 1) instanceof String key)) {
        throw malformed("a map's key is not a string");
      }
      map.put(key, value(depth + 1));
    }
    return map;
  }

  private void checkDepth(int depth) {
    if (depth >= maxNesting) {
      throw new StatusException(
          StatusCodes.INVALID,
          "A value of the request is nested deeper than the limit of " + maxNesting);
    }
  }

  private byte[] byteArray(int size) {
    position += size;
    return Arrays.copyOfRange(bytes, position - size, position);
  }

  private String string(int size) {
    require(size);
    String text = new String(bytes, position, size, UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      try {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, position, size));
      } catch (CharacterCodingException _) {
        throw malformed("a string is not UTF-8");
      }
    }
    position += size;
    return text;
  }

  private long unsigned(int size) {
    require(size);
    long value = 0;
    for (int place = 0; place < size; place++) {
      value = value << 8 | (bytes[position++] & 0xFF);
    }
    return value;
  }

  private void require(long size) {
    if (size > length - position) {
      throw malformed("it ends inside a value");
    }
  }

  private StatusException malformed(String reason) {
    return new StatusException(
        StatusCodes.INVALID, "The request is malformed at byte " + position + ": " + reason);
  }
}
