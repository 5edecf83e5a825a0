package dev.kindred.store.file;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/// The store's byte order, and the functions of bytes that are part of its format.
public final class Bytes {
  public static final ValueLayout.OfLong LONG =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  public static final ValueLayout.OfInt INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
  private static final long ROOT_OF_THREE = 0xBB67AE8584CAA73BL;

  private Bytes() {}

  public static long word(byte[] bytes, int offset) {
    return (long) WORDS.get(bytes, offset);
  }

  static void setWord(byte[] bytes, int offset, long word) {
    WORDS.set(bytes, offset, word);
  }

  /// The number of bits that the numbers from zero to `largest` need.
  public static int bitsFor(long largest) {
    return Long.SIZE - Long.numberOfLeadingZeros(largest);
  }

  /// The hash of a term, by which the dictionary's index is laid out.
  public static long hash(byte[] bytes, int length) {
    long hash = length * GOLDEN_RATIO;
    long last = 0;
    if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        last |= (bytes[i] & 0xFFL) << (Byte.SIZE * i);
      }
    } else {
      for (int i = 0; i < length - Long.BYTES; i += Long.BYTES) {
        hash = fold(hash ^ word(bytes, i), GOLDEN_RATIO);
      }
      last = word(bytes, length - Long.BYTES);
    }
    return mix(hash ^ last);
  }

  /// Spreads each bit of a number over all the bits of the result.
  public static long mix(long value) {
    return fold(fold(value, GOLDEN_RATIO), ROOT_OF_THREE);
  }

  private static long fold(long value, long factor) {
    return (value * factor) ^ Math.unsignedMultiplyHigh(value, factor);
  }

  /// The bytes are copied first, since a failed read of a mapping is an error there, and would be a
  /// crash within the checksum's machine code.
  static int checksum(MemorySegment bytes) {
    CRC32C checksum = new CRC32C();
    byte[] piece = new byte[(int) Math.min(bytes.byteSize(), 1 << 16)];
    for (long offset = 0; offset < bytes.byteSize(); offset += piece.length) {
      int length = (int) Math.min(piece.length, bytes.byteSize() - offset);
      MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, offset, piece, 0, length);
      checksum.update(piece, 0, length);
    }
    return (int) checksum.getValue();
  }

  /// The CRC32C of the first bytes of an array.
  public static int checksum(byte[] bytes, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
