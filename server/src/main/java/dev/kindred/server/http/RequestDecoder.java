package dev.kindred.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Decodes one request at a time. Those that a client sends ahead wait as bytes: a few here, and
/// the rest in the socket. So a pipeline of any length takes bounded memory.
final class RequestDecoder extends HttpRequestDecoder {
  private static final int MAX_LINE_BYTES = 256 << 10;
  private static final int MAX_HEADER_BYTES = 32 << 10;

  /// Reading goes on during a reply, up to this much, which is how a client's leaving is noticed.
  private static final int READ_AHEAD_BYTES = 64 << 10;

  /// The event that says that the client will send no more. It is fired once for each request that
  /// is still to be answered, and once when none is left.
  enum Input {
    ENDED
  }

  private @Nullable ChannelHandlerContext context;
  private boolean paused;
  private boolean discarding;
  private boolean decoding;
  private boolean ended;

  RequestDecoder() {
    super(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES)
            .setMaxChunkSize(1 << 16)
            .setUseRfc9112TransferEncoding(true));
  }

  void pause() {
    paused = true;
  }

  void resume() {
    paused = false;
    // A reply written at once comes back here, and must not recurse through a long pipeline.
    if (!decoding && (ended || actualReadableBytes() > 0)) {
      channelRead(Objects.requireNonNull(context), Unpooled.EMPTY_BUFFER);
    }
  }

  /// Drops whatever else the client sends.
  void discard() {
    discarding = true;
    resume();
  }

  @Override
  public void handlerAdded(ChannelHandlerContext added) {
    context = added;
  }

  @Override
  public void channelRead(ChannelHandlerContext reading, Object bytes) {
    decoding = true;
    try {
      super.channelRead(reading, bytes);
    } catch (Exception e) {
      reading.fireExceptionCaught(e);
    } finally {
      decoding = false;
    }
    if (ended) {
      reading.fireUserEventTriggered(Input.ENDED);
    } else {
      reading.channel().config().setAutoRead(!paused || actualReadableBytes() < READ_AHEAD_BYTES);
    }
  }

  /// Netty's own asks for more whenever nothing was decoded, which would fill the memory.
  @Override
  public void channelReadComplete(ChannelHandlerContext reading) {
    discardSomeReadBytes();
  }

  @Override
  protected void decode(ChannelHandlerContext reading, ByteBuf bytes, List<Object> parts)
      throws Exception {
    if (discarding || !reading.channel().isActive()) {
      bytes.skipBytes(bytes.readableBytes());
    } else if (!paused) {
      super.decode(reading, bytes, parts);
    }
  }

  /// Nobody is left to answer once the connection has closed.
  @Override
  protected void decodeLast(ChannelHandlerContext reading, ByteBuf bytes, List<Object> parts) {}

  /// Keeps the end of the input from Netty's decoder, which would drop the requests that wait.
  @Override
  public void userEventTriggered(ChannelHandlerContext reading, Object event) {
    if (!ended
        && (event instanceof ChannelInputShutdownEvent
            || event instanceof SslCloseCompletionEvent)) {
      ended = true;
      reading.fireUserEventTriggered(Input.ENDED);
    }
  }
}
