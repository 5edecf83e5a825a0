package dev.kindred.server.bolt;

import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.neo4j.StatusException;
import dev.kindred.server.socket.Account;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// Joins chunks into messages. It holds only bytes that have arrived, and none of a message that it
/// has refused.
final class Framer {
  private static final byte[] NONE = {};

  private final Account account;
  private byte[] bytes = NONE;
  private int length;

  /// The first byte of a chunk's length, or -1 if that has not come.
  private int high = -1;

  private int leftInChunk;
  private boolean skipping;

  /// A message's bytes, which stay on the account until the caller takes them off, or else why it
  /// was not kept.
  record Message(byte[] bytes, int length, @Nullable StatusException refusal) {
    boolean isReset() {
      return isOnly(Request.RESET);
    }

    boolean isGoodbye() {
      return isOnly(Request.GOODBYE);
    }

    private boolean isOnly(int tag) {
      return length == 2 && bytes[0] == (byte) 0xB0 && bytes[1] == tag;
    }
  }

  Framer(Account account) {
    this.account = account;
  }

  /// Whether part of a message has come.
  boolean isInMessage() {
    return length > 0 || high >= 0 || leftInChunk > 0 || skipping;
  }

  /// Reads to the end of the next message, or returns null having read everything. A message that
  /// passes the limit is returned at that point, as a refusal, and its rest is skipped.
  @Nullable Message read(ByteBuf input, int limit) {
    while (input.isReadable()) {
      if (leftInChunk > 0) {
        int count = Math.min(leftInChunk, input.readableBytes());
        leftInChunk -= count;
        StatusException refusal = skipping ? null : refusal(count, limit);
        if (skipping || refusal != null) {
          input.skipBytes(count);
        } else {
          append(input, count);
        }
        if (refusal != null) {
          skipping = true;
          account.add(-take().length());
          return new Message(NONE, 0, refusal);
        }
      } else if (high < 0) {
        high = input.readUnsignedByte();
      } else {
        leftInChunk = high << 8 | input.readUnsignedByte();
        high = -1;
        skipping &= leftInChunk > 0;
        // An empty chunk between messages only keeps the connection alive.
        if (leftInChunk == 0 && length > 0) {
          return take();
        }
      }
    }
    return null;
  }

  private @Nullable StatusException refusal(int more, int limit) {
    if (more > limit - length) {
      return new StatusException(
          StatusCodes.INVALID,
          "The request is longer than the limit of " + limit + " bytes (--max-query-size)");
    }
    return account.hasRoom(more)
        ? null
        : new StatusException(
            StatusCodes.OUT_OF_MEMORY,
            "The requests that are waiting fill their limit of an eighth of the heap (-Xmx)");
  }

  private void append(ByteBuf input, int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count, length + length / 2));
    }
    input.readBytes(bytes, length, count);
    length += count;
    account.add(count);
  }

  private Message take() {
    Message message = new Message(bytes, length, null);
    bytes = NONE;
    length = 0;
    return message;
  }
}
