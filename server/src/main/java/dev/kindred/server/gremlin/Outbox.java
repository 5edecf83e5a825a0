package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.socket.Account;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.List;

/// Sends a connection's replies, from any thread.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Outbox {
  private static final long POLL_MILLIS = 20;

  private final Channel channel;
  private final boolean compresses;
  private final Account held;

  /// Counts in `held` the replies that cannot wait for the client.
  Outbox(Channel channel, boolean compresses, Account held) {
    this.channel = channel;
    this.compresses = compresses;
    this.held = held;
  }

  WebSocketFrame frame(ByteBuf reply, boolean isText) {
    int flags = compresses && Compression.isWorthwhile(reply) ? Compression.FLAG : 0;
    ByteBuf content = flags == 0 ? reply : Compression.compress(reply);
    return isText
        ? new TextWebSocketFrame(true, flags, content)
        : new BinaryWebSocketFrame(true, flags, content);
  }

  void sendStatus(Call call, int code, String message) {
    channel.writeAndFlush(frame(call.format.status(call.id(), code, message), call.isText));
  }

  /// Blocks while the client is behind, so it must not be called on an event loop.
  void sendInTurn(WebSocketFrame frame, QueryControl control) {
    awaitRoom(control);
    channel.writeAndFlush(frame);
  }

  /// Counts a frame that will be sent or dropped later, or throws if there is no room for it.
  void hold(WebSocketFrame frame) {
    if (!held.hasRoom(frame.content().readableBytes())) {
      throw Batches.tooLarge();
    }
    holdAnyway(frame);
  }

  /// The same for a frame of a write that has been committed, and so must not seem to fail.
  void holdAnyway(WebSocketFrame frame) {
    held.add(frame.content().readableBytes());
  }

  /// Sends the frames that were held and then the last one, whether or not the client keeps up.
  void sendRest(List<WebSocketFrame> frames, WebSocketFrame last) {
    for (WebSocketFrame frame : frames) {
      long bytes = frame.content().readableBytes();
      channel.write(frame).addListener(_ -> held.add(-bytes));
    }
    channel.writeAndFlush(last);
  }

  void drop(List<WebSocketFrame> frames) {
    frames.forEach(frame -> held.add(-frame.content().readableBytes()));
  }

  synchronized void writabilityChanged() {
    notifyAll();
  }

  private synchronized void awaitRoom(QueryControl control) {
    while (!channel.isWritable()) {
      if (!channel.isActive()) {
        control.cancel();
      }
      control.checkCancelled();
      try {
        wait(POLL_MILLIS);
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        control.cancel();
      }
    }
  }
}
