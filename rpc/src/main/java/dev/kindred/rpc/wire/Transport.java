package dev.kindred.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;

/// Calls between nodes, over one TLS connection each way. A frame is its length, the number of its
/// call, whether that has failed, and a message or else the cause.
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which fails its calls.
public final class Transport implements AutoCloseable {
  private static final int CONNECT_MILLIS = 3000;

  private final SSLContext keys;
  private final EventLoopGroup loops =
      new MultiThreadIoEventLoopGroup(
          Runtime.getRuntime().availableProcessors(),
          new DefaultThreadFactory("kindred-rpc", true),
          NioIoHandler.newFactory());
  private final Map<InetSocketAddress, Link> links = new ConcurrentHashMap<>();
  private final AtomicLong calls = new AtomicLong();

  /// A connection to another node, and its calls that have no reply yet.
  private record Link(ChannelFuture connected, Map<Long, CompletableFuture<byte[]>> open) {}

  private interface Receiver {
    void receive(Channel channel, long call, boolean failed, byte[] message);
  }

  public Transport(SSLContext keys) {
    this.keys = keys;
  }

  /// Listens, and returns the port. The service is called on an event loop.
  public int serve(InetSocketAddress address, Function<byte[], CompletableFuture<byte[]>> service) {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                frames(
                    false,
                    (channel, call, _, message) ->
                        CompletableFuture.completedFuture(message)
                            .thenCompose(service)
                            .whenComplete(
                                (reply, failure) ->
                                    send(
                                        channel,
                                        call,
                                        failure != null,
                                        failure == null
                                            ? reply
                                            : String.valueOf(
                                                    Objects.requireNonNullElse(
                                                            failure.getCause(), failure)
                                                        .getMessage())
                                                .getBytes(UTF_8)))))
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new KindredException(
          "Cannot listen on "
              + address
              + ": "
              + bound.cause().getMessage()
              + " (--host, --data-port)",
          bound.cause());
    }
    return ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  /// The reply to a message. It fails with an [IOException] if the connection does, and with a
  /// [KindredException] if the other node refuses.
  public CompletableFuture<byte[]> call(InetSocketAddress address, byte[] message) {
    Link link =
        links.compute(
            address,
            (_, known) ->
                known != null && known.connected().channel().isOpen() ? known : connect(address));
    long call = calls.incrementAndGet();
    CompletableFuture<byte[]> reply = new CompletableFuture<>();
    link.open().put(call, reply);
    reply.whenComplete((_, _) -> link.open().remove(call));
    Channel channel = link.connected().channel();
    if (link.connected().isSuccess()) {
      send(channel, call, false, message);
    } else {
      link.connected().addListener(_ -> send(channel, call, false, message));
    }
    if (!channel.isOpen()) {
      reply.completeExceptionally(closed(address));
    }
    return reply;
  }

  /// Closes the connections to all but some nodes.
  public void retain(Set<InetSocketAddress> addresses) {
    links.keySet().stream()
        .filter(address -> !addresses.contains(address))
        .forEach(this::disconnect);
  }

  /// Closes the connection to a node, which fails its calls. After a cut, a new one is made sooner
  /// than TCP would try the old one again.
  public void disconnect(InetSocketAddress address) {
    Link link = links.remove(address);
    if (link != null) {
      // Closing the channel itself would first wait to take leave in TLS.
      ChannelHandlerContext tls = link.connected().channel().pipeline().firstContext();
      if (tls == null) {
        link.connected().channel().close();
      } else {
        tls.close();
      }
    }
  }

  private Link connect(InetSocketAddress address) {
    Map<Long, CompletableFuture<byte[]>> open = new ConcurrentHashMap<>();
    ChannelFuture connected =
        new Bootstrap()
            .group(loops)
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .handler(
                frames(
                    true,
                    (_, call, failed, message) -> {
                      CompletableFuture<byte[]> reply = open.get(call);
                      if (reply != null && failed) {
                        reply.completeExceptionally(
                            new KindredException(new String(message, UTF_8)));
                      } else if (reply != null) {
                        reply.complete(message);
                      }
                    }))
            .connect(address);
    connected
        .channel()
        .closeFuture()
        .addListener(
            _ -> open.values().forEach(reply -> reply.completeExceptionally(closed(address))));
    return new Link(connected, open);
  }

  private static IOException closed(InetSocketAddress address) {
    return new IOException(
        "the connection to " + address.getHostString() + ":" + address.getPort() + " is closed");
  }

  private static void send(Channel channel, long call, boolean failed, byte[] message) {
    if (!channel.isOpen()) {
      // Its calls have failed with it, and its event loop may have ended.
      return;
    }
    int length = Long.BYTES + 1 + message.length;
    channel
        .writeAndFlush(
            channel
                .alloc()
                .heapBuffer(Integer.BYTES + length)
                .writeInt(length)
                .writeLong(call)
                .writeBoolean(failed)
                .writeBytes(message))
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  private ChannelInitializer<Channel> frames(boolean isClient, Receiver receiver) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        SSLEngine engine = keys.createSSLEngine();
        engine.setUseClientMode(isClient);
        engine.setNeedClientAuth(true);
        channel
            .pipeline()
            .addLast(
                new SslHandler(engine),
                new LengthFieldBasedFrameDecoder(
                    Integer.MAX_VALUE, 0, Integer.BYTES, 0, Integer.BYTES),
                new SimpleChannelInboundHandler<ByteBuf>() {
                  @Override
                  protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
                    receiver.receive(
                        channel,
                        frame.readLong(),
                        frame.readBoolean(),
                        ByteBufUtil.getBytes(frame));
                  }

                  @Override
                  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                    context.close();
                  }
                });
      }
    };
  }

  @Override
  public void close() {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
