package dev.kindred.server.bolt;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;

/// Carries Bolt's stream of bytes in a WebSocket's binary frames, as browsers must.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Tunnel extends ChannelDuplexHandler {
  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) {
    if (frame instanceof TextWebSocketFrame text) {
      text.release();
      context.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.INVALID_MESSAGE_TYPE));
      context.close();
    } else {
      context.fireChannelRead(((WebSocketFrame) frame).content());
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object bytes, ChannelPromise promise) {
    context.write(new BinaryWebSocketFrame((ByteBuf) bytes), promise);
  }
}
