package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import java.time.Instant;
import java.util.Date;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Encodes replies, one at a time.
///
/// A client that has left looks the same as one that has only finished sending, until something is
/// written to it. So a few bytes are always at hand that can be sent early without changing the
/// reply: at first the `HTTP/1.1` that any reply starts with, and later the last bytes that were
/// written, which are held back until more come.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class ReplyEncoder extends HttpResponseEncoder {
  private static final int HELD_BYTES = 8;

  /// A shorter reply goes to the socket in one piece.
  private static final int LONG_REPLY_BYTES = 16 << 10;

  private @Nullable ChannelHandlerContext context;
  private boolean head;
  private boolean resetting;
  private long second;
  private AsciiString date = AsciiString.EMPTY_STRING;

  /// How the reply will start, or empty once it has, and how much of that was sent early.
  private String opening = "";

  private int sentEarly;
  private ByteBuf held = Unpooled.EMPTY_BUFFER;

  /// Gets ready for the reply to a request.
  void expect(Exchange exchange) {
    head = exchange.method().equals(HttpMethod.HEAD);
    opening = exchange.version().text();
  }

  /// Sends one byte early, if one is at hand. A client that has left answers it with a reset, and
  /// then the next write fails.
  void probe() throws Exception {
    ChannelHandlerContext writing = Objects.requireNonNull(context);
    ChannelPromise written = writing.newPromise();
    written.addListener(
        result -> {
          if (!result.isSuccess()) {
            reset(writing.channel());
          }
        });
    if (sentEarly < opening.length()) {
      writing.writeAndFlush(Unpooled.buffer(1).writeByte(opening.charAt(sentEarly++)), written);
    } else if (held.isReadable()) {
      super.write(
          writing, new DefaultHttpContent(Unpooled.buffer(1).writeByte(held.readByte())), written);
      writing.flush();
    }
  }

  /// Lets the connection close in the ordinary way again, since the reply is whole.
  void replyEnded(Channel channel) {
    if (resetting) {
      resetting = false;
      channel.config().setOption(ChannelOption.SO_LINGER, -1);
    }
  }

  /// Ends a connection so that its client gets an error, and never the end of a reply.
  static void reset(Channel channel) {
    if (channel.isOpen()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
      // This passes TLS by, which would announce an orderly end.
      channel.pipeline().firstContext().close();
    }
  }

  @Override
  public void handlerAdded(ChannelHandlerContext added) {
    context = added;
  }

  @Override
  public void write(ChannelHandlerContext writing, Object part, ChannelPromise promise)
      throws Exception {
    if (part instanceof HttpResponse response) {
      response.headers().set(HttpHeaderNames.DATE, now());
      boolean isLong =
          !(part instanceof FullHttpResponse whole)
              || whole.content().readableBytes() > LONG_REPLY_BYTES;
      if (isLong && writing.channel().isOpen()) {
        // From here any close is a reset, even the kernel's when the process is killed.
        resetting = true;
        writing.channel().config().setOption(ChannelOption.SO_LINGER, 0);
      }
    } else if (part instanceof HttpContent content) {
      if (held.isReadable()) {
        super.write(writing, new DefaultHttpContent(held), writing.newPromise());
        held = Unpooled.EMPTY_BUFFER;
      }
      ByteBuf bytes = content.content();
      if (!(part instanceof LastHttpContent) && bytes.readableBytes() > HELD_BYTES) {
        byte[] last = new byte[HELD_BYTES];
        int end = bytes.writerIndex() - HELD_BYTES;
        bytes.getBytes(end, last).writerIndex(end);
        held = Unpooled.wrappedBuffer(last);
      }
    }
    super.write(writing, part, promise);
  }

  @Override
  protected void encodeInitialLine(ByteBuf bytes, HttpResponse response) throws Exception {
    super.encodeInitialLine(bytes, response);
    bytes.skipBytes(sentEarly);
    sentEarly = 0;
    opening = "";
  }

  @Override
  protected boolean isContentAlwaysEmpty(HttpResponse response) {
    return head || super.isContentAlwaysEmpty(response);
  }

  private AsciiString now() {
    long now = System.currentTimeMillis() / 1000;
    if (now != second) {
      second = now;
      date = new AsciiString(DateFormatter.format(Date.from(Instant.ofEpochSecond(now))));
    }
    return date;
  }
}
