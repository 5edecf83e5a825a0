package dev.kindred.server.bolt;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// The version of Bolt that a connection speaks.
///
/// @param utc whether a date and time travels as seconds of UTC, and not as those of its own zone
record Dialect(int major, int minor, boolean utc) {
  /// Four bytes that mark Bolt, and four offers of versions.
  static final int HANDSHAKE_BYTES = 20;

  private static final int MARK = 0x6060B017;

  /// Whether some bytes, however few, are the start of a handshake.
  static boolean startsHandshake(ByteBuf bytes) {
    for (int place = 0; place < Math.min(4, bytes.readableBytes()); place++) {
      if (bytes.getByte(bytes.readerIndex() + place) != (byte) (MARK >> (24 - 8 * place))) {
        return false;
      }
    }
    return true;
  }

  /// The client's first choice among the versions that are served, or null. An offer is a zero, how
  /// many earlier minor versions will also do, a minor version and a major one.
  static @Nullable Dialect choose(byte[] handshake) {
    if (ByteBuffer.wrap(handshake).getInt() != MARK) {
      return null;
    }
    for (int offer = 4; offer < HANDSHAKE_BYTES; offer += 4) {
      int major = handshake[offer + 3];
      int newest = Byte.toUnsignedInt(handshake[offer + 2]);
      int oldest = newest - Byte.toUnsignedInt(handshake[offer + 1]);
      int minor = Math.min(newest, 4);
      if (minor >= oldest && (major == 5 || (major == 4 && minor == 4))) {
        return new Dialect(major, minor, major == 5);
      }
    }
    return null;
  }

  /// How the server's answer to a handshake names it.
  int version() {
    return minor << 8 | major;
  }

  /// A handshake that offers only this version.
  byte[] handshake() {
    return ByteBuffer.allocate(HANDSHAKE_BYTES).putInt(MARK).putInt(version()).array();
  }

  boolean hasElementIds() {
    return major >= 5;
  }

  /// Whether a password comes in a message of its own, and not with the greeting.
  boolean hasLogon() {
    return major >= 5 && minor >= 1;
  }

  Dialect withUtc() {
    return new Dialect(major, minor, true);
  }
}
