package dev.kindred.server.gremlin;

import dev.kindred.server.socket.Account;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/// Puts a WebSocket's frames together as messages, and counts their bytes in an account. Of a
/// message that is too long, or for which there is no room, it keeps only the start.
final class Assembler implements AutoCloseable {
  private static final int PIECE_BYTES = 8 << 10;

  private final Account account;
  private final int maxBytes;
  private @Nullable Inflater inflater;
  private byte[] piece = {};
  private byte[] bytes = {};
  private int length;
  private long inflated;
  private boolean isInMessage;
  private boolean isText;
  private boolean isCompressed;
  private @Nullable KindredException refusal;

  Assembler(Account account, int maxBytes) {
    this.account = account;
    this.maxBytes = maxBytes;
  }

  boolean isInMessage() {
    return isInMessage;
  }

  /// How many bytes compressed frames have given in all.
  long inflated() {
    return inflated;
  }

  /// Returns a message if this frame ends it. Its length stays in the account.
  ///
  /// @throws DataFormatException if a compressed frame is damaged, after which none can be read
  @Nullable Message add(WebSocketFrame frame) throws DataFormatException {
    if (!isInMessage) {
      isText = frame instanceof TextWebSocketFrame;
      isCompressed = (frame.rsv() & Compression.FLAG) != 0;
    }
    isInMessage = !frame.isFinalFragment();
    if (!isCompressed) {
      append(frame.content());
    } else {
      inflate(frame.content().nioBuffer());
    }
    if (isInMessage) {
      return null;
    }
    if (isCompressed) {
      inflate(ByteBuffer.wrap(Compression.tail()));
      // A sender may end each message with a final block, and start the next afresh.
      if (inflater != null && inflater.finished()) {
        inflater.reset();
      }
    }
    Message message = Message.of(bytes, length, isText, refusal);
    bytes = new byte[0];
    length = 0;
    refusal = null;
    return message;
  }

  /// Goes on through a refused message too, since the next may refer to it. A frame is short, so
  /// that takes a bounded time.
  private void inflate(ByteBuffer compressed) throws DataFormatException {
    if (inflater == null) {
      inflater = new Inflater(true);
      piece = new byte[PIECE_BYTES];
    }
    inflater.setInput(compressed);
    while (!inflater.finished()) {
      int count = inflater.inflate(piece);
      if (count == 0) {
        break;
      }
      inflated += count;
      append(Unpooled.wrappedBuffer(piece, 0, count));
    }
  }

  private void append(ByteBuf content) {
    int more = content.readableBytes();
    if (refusal == null && more > maxBytes - length) {
      refuse(
          Refusal.invalid(
              "The request is longer than the limit of " + maxBytes + " bytes (--max-query-size)"));
    } else if (refusal == null && !account.hasRoom(more)) {
      refuse(
          new Refusal(
              Statuses.TOO_MANY_REQUESTS,
              "The requests that are waiting fill their limit of an eighth of the heap (-Xmx)"));
    }
    int kept = refusal == null ? more : Math.min(more, Message.HEAD_BYTES - length);
    if (length + kept > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + kept, length + length / 2));
    }
    content.readBytes(bytes, length, kept);
    length += kept;
    account.add(kept);
  }

  private void refuse(KindredException reason) {
    refusal = reason;
    int kept = Math.min(length, Message.HEAD_BYTES);
    account.add((long) kept - length);
    length = kept;
    bytes = Arrays.copyOf(bytes, kept);
  }

  @Override
  public void close() {
    if (inflater != null) {
      inflater.end();
    }
  }
}
