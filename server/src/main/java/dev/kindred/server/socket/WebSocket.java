package dev.kindred.server.socket;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.util.ReferenceCountUtil;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/// Opens a WebSocket (RFC 6455) and answers its pings and its goodbye. The handlers after it get
/// the frames with data, none of them long.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
public final class WebSocket extends ChannelDuplexHandler {
  private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

  private boolean saidGoodbye;

  private WebSocket() {}

  /// Whether a request asks for one.
  public static boolean isUpgrade(Exchange exchange) {
    return "websocket".equalsIgnoreCase(exchange.header(HttpHeaderNames.UPGRADE));
  }

  /// Sets the headers of the reply that agrees to a request, or refuses it.
  public static void accept(Exchange exchange) {
    String key = exchange.header(HttpHeaderNames.SEC_WEBSOCKET_KEY);
    if (key == null
        || !exchange.method().equals(HttpMethod.GET)
        || !"13".equals(exchange.header(HttpHeaderNames.SEC_WEBSOCKET_VERSION))) {
      exchange.setHeader(HttpHeaderNames.SEC_WEBSOCKET_VERSION, 13);
      throw HttpException.badRequest("A WebSocket needs GET, a key and version 13");
    }
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(US_ASCII));
      exchange.setHeader(
          HttpHeaderNames.SEC_WEBSOCKET_ACCEPT, Base64.getEncoder().encodeToString(digest));
      exchange.setHeader(HttpHeaderNames.UPGRADE, HttpHeaderValues.WEBSOCKET);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-1", e);
    }
  }

  /// Adds the handlers, which let frames have the bits of an extension if one was agreed on.
  public static void install(ChannelPipeline pipeline, boolean hasExtension) {
    pipeline.addLast(
        new WebSocket13FrameEncoder(false),
        new FrameSplitter(),
        new WebSocket13FrameDecoder(true, hasExtension, FrameSplitter.FRAGMENT_BYTES),
        new WebSocket());
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    try {
      switch (frame) {
        case PingWebSocketFrame ping -> {
          if (context.channel().isWritable()) {
            context.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
          }
        }
        case PongWebSocketFrame _ -> {}
        case CloseWebSocketFrame _ -> close(context, context.newPromise());
        default -> context.fireChannelRead(ReferenceCountUtil.retain(frame));
      }
    } finally {
      ReferenceCountUtil.release(frame);
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object frame, ChannelPromise promise) {
    saidGoodbye |= frame instanceof CloseWebSocketFrame;
    context.write(frame, promise);
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    if (!saidGoodbye) {
      saidGoodbye = true;
      context.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
    }
    context.close(promise);
  }
}
