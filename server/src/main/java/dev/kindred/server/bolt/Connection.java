package dev.kindred.server.bolt;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundBuffer;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// Moves a Bolt connection's bytes. It queues a bounded number of requests, gives them to its
/// [Session] while the client keeps up with the replies, and drops a client that keeps it waiting.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Connection extends ChannelInboundHandlerAdapter {
  /// Reading goes on during a statement, up to this much, which is how a RESET is noticed.
  private static final int READ_AHEAD_BYTES = 1 << 20;

  /// What a queued message takes beside its bytes.
  private static final int MESSAGE_BYTES = 64;

  /// Drivers keep idle connections in pools, and by default use none that is older than an hour.
  private static final long POOLED_NANOS = TimeUnit.MINUTES.toNanos(65);

  private static final long LINGER_MILLIS = 250;

  private final Bolt bolt;
  private final Channel channel;
  private final Rights rights;
  private final AtomicInteger openReplies;
  private final String client;
  private final Account account;
  private final Framer framer;
  private final Deque<Framer.Message> queue = new ArrayDeque<>();
  private final AtomicBoolean woken = new AtomicBoolean();
  private final byte[] handshake = new byte[Dialect.HANDSHAKE_BYTES];
  private int handshakeLength;
  private @Nullable Session session;
  private @Nullable Replies replies;
  private @Nullable Future<?> watch;
  private long queuedBytes;
  private boolean pumping;
  private boolean closing;
  private boolean owesReply;
  private long logonStart = System.nanoTime();
  private long lastProgress = logonStart;
  private long unsent;

  /// A connection that counts a reply that it owes with the server's, which waits for those when it
  /// stops.
  Connection(Bolt bolt, Channel channel, Rights rights, AtomicInteger openReplies) {
    this.bolt = bolt;
    this.channel = channel;
    this.rights = rights;
    this.openReplies = openReplies;
    this.client = channel.remoteAddress() instanceof InetSocketAddress at ? at.getHostString() : "";
    long limit =
        Math.max(
            bolt.settings.maxMessageBytes() + 2L * READ_AHEAD_BYTES,
            Runtime.getRuntime().maxMemory() / 8);
    this.account = new Account(bolt.requestBytes, Session.SMALL_BYTES, limit, limit);
    this.framer = new Framer(account);
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    bolt.connections.incrementAndGet();
    channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, false);
    channel.config().setOption(ChannelOption.SO_KEEPALIVE, true);
    long shortest =
        Math.min(bolt.settings.idleTimeout().toNanos(), bolt.settings.logonTimeout().toNanos());
    long period = Math.max(1_000_000, shortest / 4);
    watch =
        context
            .executor()
            .scheduleWithFixedDelay(this::checkDeadlines, period, period, TimeUnit.NANOSECONDS);
    channel.closeFuture().addListener(_ -> context.executor().execute(this::closed));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    lastProgress = System.nanoTime();
    try {
      if (session == null && !closing) {
        shakeHands(bytes);
      }
      while (session != null && !closing && bytes.isReadable()) {
        int limit = session.isLoggedOn() ? bolt.settings.maxMessageBytes() : Session.SMALL_BYTES;
        Framer.Message request = framer.read(bytes, limit);
        if (request != null) {
          if (request.isReset()) {
            session.interrupt();
          }
          queue.add(request);
          queuedBytes += MESSAGE_BYTES + request.length();
          pump();
        } else {
          session.touch();
        }
      }
    } finally {
      bytes.release();
    }
  }

  private void shakeHands(ByteBuf bytes) {
    int count = Math.min(bytes.readableBytes(), handshake.length - handshakeLength);
    bytes.readBytes(handshake, handshakeLength, count);
    handshakeLength += count;
    if (handshakeLength < handshake.length) {
      return;
    }
    Dialect dialect = Dialect.choose(handshake);
    int version = dialect == null ? 0 : dialect.minor() << 8 | dialect.major();
    channel.writeAndFlush(Unpooled.copyInt(version));
    if (dialect == null) {
      closeAfterReplies();
    } else {
      replies = new Replies(channel, dialect);
      session = new Session(bolt, this, rights, dialect, replies);
    }
  }

  /// Answers as many requests as can be answered now.
  private void pump() {
    // A write can report at once that there is room again.
    if (session == null || pumping || closing) {
      return;
    }
    pumping = true;
    try {
      session.advance();
      while (!closing && !session.isAnswering() && channel.isWritable() && !queue.isEmpty()) {
        Framer.Message request = queue.remove();
        int length = request.length();
        queuedBytes -= MESSAGE_BYTES + length;
        session.take(request, () -> account.add(-length));
      }
    } finally {
      pumping = false;
    }
    channel.config().setAutoRead(queuedBytes < READ_AHEAD_BYTES);
  }

  private void flush() {
    if (replies != null) {
      replies.flush();
    }
    owe(session != null && session.isAnswering());
  }

  private void owe(boolean owes) {
    if (owes != owesReply) {
      owesReply = owes;
      openReplies.addAndGet(owes ? 1 : -1);
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    flush();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    lastProgress = System.nanoTime();
    if (channel.isWritable()) {
      wake();
    }
  }

  /// Has the event loop look again at the request under way. Any thread may call it.
  void wake() {
    if (woken.compareAndSet(false, true)) {
      later(() -> woken.set(false));
    }
  }

  /// Runs an action on the event loop, which then looks again at the request under way.
  void later(Runnable action) {
    try {
      channel
          .eventLoop()
          .execute(
              () -> {
                action.run();
                if (session != null && session.isAnswering()) {
                  lastProgress = System.nanoTime();
                }
                pump();
                flush();
              });
    } catch (RejectedExecutionException _) {
      // The server has stopped, and has closed the connection.
    }
  }

  void awaitLogon() {
    logonStart = System.nanoTime();
  }

  void closeAfterReplies() {
    closing = true;
    flush();
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
  }

  /// Closes once the requests that are on their way have had time to be answered.
  void closeSoon() {
    channel.eventLoop().schedule(this::closeAfterReplies, LINGER_MILLIS, TimeUnit.MILLISECONDS);
  }

  String client() {
    return client;
  }

  InetSocketAddress localAddress() {
    return (InetSocketAddress) channel.localAddress();
  }

  private void checkDeadlines() {
    long now = System.nanoTime();
    ChannelOutboundBuffer buffer = channel.unsafe().outboundBuffer();
    long left = buffer == null ? 0 : buffer.totalPendingWriteBytes() - buffer.currentProgress();
    if (left != unsent || (left == 0 && session != null && session.isAnswering())) {
      lastProgress = now;
    }
    unsent = left;
    long idle = now - lastProgress;
    if (session == null || !session.isLoggedOn()) {
      if (now - logonStart > bolt.settings.logonTimeout().toNanos()) {
        channel.close();
      }
    } else if (idle > bolt.settings.idleTimeout().toNanos()) {
      if (left > 0 || framer.isInMessage() || idle > POOLED_NANOS) {
        // This passes TLS by, which would wait to say goodbye.
        channel.pipeline().firstContext().close();
      } else {
        session.giveUpOnReader();
      }
    }
  }

  private void closed() {
    closing = true;
    bolt.connections.decrementAndGet();
    if (watch != null) {
      watch.cancel(false);
    }
    if (session != null) {
      session.close();
    }
    flush();
    queue.clear();
    account.close();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    channel.close();
  }
}
