package dev.kindred.server.bolt;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameDecoder;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.util.ReferenceCountUtil;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/// Carries a stream of bytes in a WebSocket's binary frames (RFC 6455), as browsers must.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class WebSocket extends ChannelDuplexHandler {
  private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

  /// A frame is held whole before it is read. Drivers send a long message in many.
  private static final int MAX_FRAME_BYTES = 1 << 20;

  /// Sets the headers of the reply that agrees to a request, or refuses it.
  static void accept(Exchange exchange) {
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

  static void install(ChannelPipeline pipeline) {
    pipeline.addLast(
        new WebSocket13FrameEncoder(false),
        new WebSocket13FrameDecoder(true, false, MAX_FRAME_BYTES),
        new WebSocket());
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    try {
      switch (frame) {
        case BinaryWebSocketFrame _, ContinuationWebSocketFrame _ ->
            context.fireChannelRead(((WebSocketFrame) frame).content().retain());
        case PingWebSocketFrame ping when context.channel().isWritable() ->
            context.writeAndFlush(new PongWebSocketFrame(ping.content().retain()));
        case PingWebSocketFrame _, PongWebSocketFrame _ -> {}
        case CloseWebSocketFrame _ -> sayGoodbye(context, WebSocketCloseStatus.NORMAL_CLOSURE);
        default -> sayGoodbye(context, WebSocketCloseStatus.INVALID_MESSAGE_TYPE);
      }
    } finally {
      ReferenceCountUtil.release(frame);
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object bytes, ChannelPromise promise) {
    context.write(new BinaryWebSocketFrame((ByteBuf) bytes), promise);
  }

  @Override
  public void close(ChannelHandlerContext context, ChannelPromise promise) {
    context.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
    context.close(promise);
  }

  private static void sayGoodbye(ChannelHandlerContext context, WebSocketCloseStatus status) {
    context.writeAndFlush(new CloseWebSocketFrame(status));
    context.close();
  }
}
