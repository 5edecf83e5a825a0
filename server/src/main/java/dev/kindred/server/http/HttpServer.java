package dev.kindred.server.http;

import dev.kindred.store.KindredException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Listens on a socket, and passes each request to its route.
public final class HttpServer implements AutoCloseable {
  private final EventLoopGroup loops;
  private final Channel listener;
  private final AtomicLong bodyBytes = new AtomicLong();
  private final AtomicInteger openReplies = new AtomicInteger();

  /// What a server serves.
  ///
  /// @param routes the route of a path, or null
  /// @param gate sees each request's headers first, and may throw an [HttpException]
  /// @param onFailure answers an exchange whose route has thrown
  /// @param publicUrl where users reach the server through a proxy, or null
  /// @param guest another protocol on the same port, or null
  public record Settings(
      Function<String, @Nullable Route> routes,
      Consumer<Exchange> gate,
      @Nullable SslContext tls,
      long maxBodyBytes,
      Duration idleTimeout,
      Duration headerTimeout,
      BiConsumer<Exchange, Throwable> onFailure,
      Observer onEnd,
      @Nullable PublicUrl publicUrl,
      @Nullable Guest guest) {
    public Settings(
        Function<String, @Nullable Route> routes,
        Consumer<Exchange> gate,
        @Nullable SslContext tls,
        long maxBodyBytes,
        Duration idleTimeout,
        Duration headerTimeout,
        BiConsumer<Exchange, Throwable> onFailure,
        Observer onEnd,
        @Nullable PublicUrl publicUrl) {
      this(
          routes,
          gate,
          tls,
          maxBodyBytes,
          idleTimeout,
          headerTimeout,
          onFailure,
          onEnd,
          publicUrl,
          null);
    }

    public Settings(
        Function<String, @Nullable Route> routes,
        Consumer<Exchange> gate,
        @Nullable SslContext tls,
        long maxBodyBytes,
        Duration idleTimeout,
        Duration headerTimeout,
        BiConsumer<Exchange, Throwable> onFailure,
        Observer onEnd) {
      this(routes, gate, tls, maxBodyBytes, idleTimeout, headerTimeout, onFailure, onEnd, null);
    }
  }

  /// Hears of each reply as it ends, on any thread.
  public interface Observer {
    void ended(Exchange exchange, int status, long nanos);
  }

  public HttpServer(InetSocketAddress address, Settings settings) {
    this.loops =
        new MultiThreadIoEventLoopGroup(
            Runtime.getRuntime().availableProcessors(),
            new DefaultThreadFactory("kindred-http", true),
            NioIoHandler.newFactory());
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(256 << 10, 512 << 10))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    new Connection(settings, channel, bodyBytes, openReplies).install();
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    this.listener = bound.channel();
    if (!bound.isSuccess()) {
      close();
      String reason = address.isUnresolved() ? "there is no such host" : bound.cause().getMessage();
      throw new KindredException(
          "Cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + ": "
              + reason
              + " (--host, --port)",
          bound.cause());
    }
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) listener.localAddress();
  }

  /// Opens a connection from this process to the server's threads, under other settings than its
  /// clients get. No other process can take its place.
  public Socket connect(Settings settings) throws IOException {
    try (ServerSocketChannel door = ServerSocketChannel.open()) {
      door.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      SocketChannel near = SocketChannel.open(door.getLocalAddress());
      try {
        SocketChannel far = door.accept();
        if (!far.getRemoteAddress().equals(near.getLocalAddress())) {
          far.close();
          throw new IOException("Another process has connected");
        }
        Channel channel = new NioSocketChannel(far);
        channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        new Connection(settings, channel, bodyBytes, openReplies).install();
        loops.register(channel).syncUninterruptibly();
        return near.socket();
      } catch (IOException | RuntimeException e) {
        near.close();
        throw e;
      }
    }
  }

  public void stopListening() {
    listener.close().awaitUninterruptibly();
  }

  /// Waits, at most for some time, until the replies under way have been sent.
  public void awaitReplies(Duration longest) {
    long end = System.nanoTime() + longest.toNanos();
    while (openReplies.get() > 0 && System.nanoTime() < end) {
      LockSupport.parkNanos(5_000_000);
    }
  }

  /// Closes the socket and every connection, with a reset where that cuts a reply.
  @Override
  public void close() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
