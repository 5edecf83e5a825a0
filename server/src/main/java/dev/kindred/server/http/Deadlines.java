package dev.kindred.server.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundBuffer;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/// Closes a connection whose client keeps the server waiting: for a request, for the rest of one,
/// or to read a reply. It sees the bytes before they are decoded, and runs on the event loop.
final class Deadlines extends ChannelInboundHandlerAdapter {
  private final Runnable drop;
  private final long idleNanos;
  private final long headerNanos;
  private @Nullable Future<?> watch;
  private long lastProgress = System.nanoTime();
  private long unsent;

  /// The requests whose headers have come, and whose replies have not ended.
  private int open;

  private boolean inBody;
  private boolean inHeaders;
  private long headersStart;

  Deadlines(HttpServer.Settings settings, Runnable drop) {
    this.drop = drop;
    this.idleNanos = settings.idleTimeout().toNanos();
    this.headerNanos = settings.headerTimeout().toNanos();
  }

  void headersEnded() {
    inHeaders = false;
    inBody = true;
    open++;
  }

  void bodyEnded() {
    inBody = false;
  }

  void replyEnded() {
    open--;
    lastProgress = System.nanoTime();
    headersStart = lastProgress;
  }

  /// The client gets as long to close as it would for a request's headers.
  void closing() {
    inHeaders = true;
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    long period = Math.max(1_000_000, Math.min(idleNanos, headerNanos) / 4);
    watch =
        context
            .executor()
            .scheduleWithFixedDelay(() -> check(context), period, period, TimeUnit.NANOSECONDS);
    context.fireChannelActive();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    Optional.ofNullable(watch).ifPresent(task -> task.cancel(false));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object bytes) {
    lastProgress = System.nanoTime();
    if (!inBody && !inHeaders) {
      inHeaders = true;
      headersStart = lastProgress;
    }
    context.fireChannelRead(bytes);
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    lastProgress = System.nanoTime();
    context.fireChannelWritabilityChanged();
  }

  private void check(ChannelHandlerContext context) {
    long now = System.nanoTime();
    ChannelOutboundBuffer buffer = context.channel().unsafe().outboundBuffer();
    long left = buffer == null ? 0 : buffer.totalPendingWriteBytes() - buffer.currentProgress();
    boolean serversTurn = left == 0 && open > (inBody ? 1 : 0);
    if (serversTurn || left != unsent) {
      lastProgress = now;
    }
    unsent = left;
    if (now - lastProgress > idleNanos
        || (inHeaders && open == 0 && now - headersStart > headerNanos)) {
      drop.run();
    }
  }
}
