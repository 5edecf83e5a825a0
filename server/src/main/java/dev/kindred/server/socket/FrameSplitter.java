package dev.kindred.server.socket;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/// Rewrites a long WebSocket frame as fragments of the same message (RFC 6455, 5.4).
///
/// Netty's decoder holds a frame whole, and drivers put a message of any length in one. In
/// fragments it can be counted as it comes, and refused with a reply if it is too long. Whatever is
/// malformed passes unchanged, for the decoder to refuse.
final class FrameSplitter extends ByteToMessageDecoder {
  /// A multiple of the mask's four bytes, so that each fragment can have the frame's own mask.
  static final int FRAGMENT_BYTES = 32 << 10;

  private static final int FINAL = 0x80;
  private static final int MASKED = 0x80;
  private static final int SHORT_LENGTH = 126;
  private static final int LONG_LENGTH = 127;

  /// The bytes to pass on before the next header.
  private long passing;

  /// What is left of a long frame's content after those.
  private long left;

  private int flags;
  private int mask;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf input, List<Object> output) {
    if (passing == 0 && left == 0 && !readHeader(input)) {
      return;
    }
    if (!input.isReadable()) {
      return;
    }
    if (passing == 0) {
      output.add(nextHeader(context));
    }
    int count = (int) Math.min(passing, input.readableBytes());
    passing -= count;
    output.add(input.readRetainedSlice(count));
  }

  /// Decides what to do with a frame, or returns false if its header has not all come.
  private boolean readHeader(ByteBuf input) {
    int at = input.readerIndex();
    if (input.readableBytes() < 2) {
      return false;
    }
    boolean masked = (input.getByte(at + 1) & MASKED) != 0;
    int code = input.getByte(at + 1) & 0x7F;
    int header = 2 + (code == LONG_LENGTH ? 8 : code == SHORT_LENGTH ? 2 : 0) + (masked ? 4 : 0);
    if (input.readableBytes() < header) {
      return false;
    }
    long length =
        code == LONG_LENGTH
            ? input.getLong(at + 2)
            : code == SHORT_LENGTH ? input.getUnsignedShort(at + 2) : code;
    if (masked && length > FRAGMENT_BYTES) {
      flags = input.getUnsignedByte(at);
      mask = input.getInt(at + header - 4);
      left = length;
      input.skipBytes(header);
    } else {
      passing = (long) header + Math.clamp(length, 0, FRAGMENT_BYTES);
    }
    return true;
  }

  private ByteBuf nextHeader(ChannelHandlerContext context) {
    int length = (int) Math.min(left, FRAGMENT_BYTES);
    left -= length;
    passing = length;
    ByteBuf header = context.alloc().buffer(8).writeByte(left == 0 ? flags : flags & ~FINAL);
    // The others are continuations, which have no opcode and no bits of extensions.
    flags &= FINAL;
    if (length < SHORT_LENGTH) {
      header.writeByte(MASKED | length);
    } else {
      header.writeByte(MASKED | SHORT_LENGTH).writeShort(length);
    }
    return header.writeInt(mask);
  }
}
