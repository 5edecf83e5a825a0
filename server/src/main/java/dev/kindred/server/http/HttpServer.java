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
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Listens on a socket, and passes each request to its route.
public final class HttpServer implements AutoCloseable {
  private static final int MAX_LINE_BYTES = 256 << 10;
  private static final int MAX_HEADER_BYTES = 32 << 10;

  private final EventLoopGroup loops;
  private final Channel listener;
  private final AtomicLong bodyBytes = new AtomicLong();

  /// What a server serves.
  ///
  /// @param routes the route of a path, or null
  /// @param gate sees each request's headers first, and may throw an [HttpException]
  /// @param onFailure answers an exchange whose route has thrown
  public record Settings(
      Function<String, @Nullable Route> routes,
      Consumer<Exchange> gate,
      @Nullable SslContext tls,
      long maxBodyBytes,
      Duration idleTimeout,
      Duration headerTimeout,
      BiConsumer<Exchange, Throwable> onFailure,
      Observer onEnd) {}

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
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES)
            .setMaxChunkSize(1 << 16);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK,
                new WriteBufferWaterMark(256 << 10, 512 << 10))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    Deadlines deadlines = new Deadlines(settings);
                    if (settings.tls() != null) {
                      channel.pipeline().addLast(settings.tls().newHandler(channel.alloc()));
                    }
                    channel
                        .pipeline()
                        .addLast(
                            deadlines,
                            new HttpServerCodec(limits),
                            new Gzip(),
                            new Connection(settings, channel, deadlines, bodyBytes));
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

  public void stopListening() {
    listener.close().awaitUninterruptibly();
  }

  /// Closes the socket and every connection.
  @Override
  public void close() {
    loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
  }
}
