package dev.kindred.server.gremlin;

import dev.kindred.server.http.Exchange;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/// The WebSocket extension `permessage-deflate` (RFC 7692), which the Java driver asks for.
final class Compression {
  static final String NAME = "permessage-deflate";

  /// The bit of a message's first frame that says that it is compressed.
  static final int FLAG = 4;

  /// Compressing a shorter reply takes longer than sending it.
  private static final int WORTHWHILE_BYTES = 16 << 10;

  private static final Pattern OFFER =
      Pattern.compile(NAME + "(;client_max_window_bits(=\\d+)?|;client_no_context_takeover)*");

  private Compression() {}

  /// The bytes that a sender drops from the end of each message.
  static byte[] tail() {
    return new byte[] {0, 0, -1, -1};
  }

  /// Whether a request offers it with no demands on the server.
  static boolean isOffered(Exchange upgrade) {
    return upgrade.headers(HttpHeaderNames.SEC_WEBSOCKET_EXTENSIONS).stream()
        .flatMap(line -> Stream.of(line.replace(" ", "").split(",", -1)))
        .anyMatch(offer -> offer.length() < 200 && OFFER.matcher(offer).matches());
  }

  static boolean isWorthwhile(ByteBuf message) {
    return message.readableBytes() >= WORTHWHILE_BYTES;
  }

  /// Compresses a message by itself, so that any thread can.
  static ByteBuf compress(ByteBuf message) {
    try (Deflater deflater = new Deflater(Deflater.BEST_SPEED, true)) {
      deflater.setInput(ByteBufUtil.getBytes(message));
      ByteBuf output = Unpooled.buffer(message.readableBytes() / 4);
      do {
        output.ensureWritable(output.writerIndex());
        int end = output.writerIndex();
        output.writerIndex(
            end
                + deflater.deflate(
                    output.array(), end, output.writableBytes(), Deflater.SYNC_FLUSH));
      } while (!output.isWritable());
      return output.writerIndex(output.writerIndex() - tail().length);
    }
  }
}
