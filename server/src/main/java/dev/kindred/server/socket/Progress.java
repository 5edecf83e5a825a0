package dev.kindred.server.socket;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundBuffer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/// Notices a client that keeps the server waiting. It lives on the connection's event loop.
public final class Progress {
  /// Drivers keep idle connections in pools, and use none that has been silent for an hour.
  private static final long POOLED_NANOS = TimeUnit.MINUTES.toNanos(65);

  private final Channel channel;
  private final long limitNanos;
  private long last = System.nanoTime();
  private long unsent;

  /// Allows a client `limit` to read a reply or to send the rest of a message.
  public Progress(Channel channel, Duration limit) {
    this.channel = channel;
    this.limitNanos = limit.toNanos();
  }

  /// Sets the socket up for a protocol with long silences, and has `check` run often enough for the
  /// shorter of two limits, until the connection closes.
  @SuppressWarnings("FutureReturnValueIgnored") // Cancelling cannot fail.
  public void watch(Duration otherLimit, Runnable check) {
    channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
    channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
    long period = Math.max(1_000_000, Math.min(limitNanos, otherLimit.toNanos()) / 4);
    var watch =
        channel.eventLoop().scheduleWithFixedDelay(check, period, period, TimeUnit.NANOSECONDS);
    channel.closeFuture().addListener(_ -> watch.cancel(false));
  }

  /// Notes that bytes have moved.
  public void note() {
    last = System.nanoTime();
  }

  /// Drops a client that has stopped reading, or has stopped in a message, or has left a connection
  /// unused for very long. Returns whether it is past the limit without any of those.
  ///
  /// @param isAnswering whether the server is at work for it
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  public boolean check(boolean isAnswering, boolean isInMessage) {
    ChannelOutboundBuffer buffer = channel.unsafe().outboundBuffer();
    long left = buffer == null ? 0 : buffer.totalPendingWriteBytes() - buffer.currentProgress();
    if (left != unsent || (left == 0 && isAnswering)) {
      note();
    }
    unsent = left;
    long idle = System.nanoTime() - last;
    if (idle > limitNanos && (left > 0 || isInMessage || idle > POOLED_NANOS)) {
      // This passes TLS by, which would wait to say goodbye.
      channel.pipeline().firstContext().close();
      return false;
    }
    return idle > limitNanos;
  }
}
