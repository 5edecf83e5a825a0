package dev.kindred.server.bolt;

import dev.kindred.server.socket.Account;
import dev.kindred.server.socket.Progress;
import dev.kindred.server.socket.Rights;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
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

  private static final long LINGER_MILLIS = 250;

  private final Bolt bolt;
  private final Channel channel;
  private final Rights rights;
  private final AtomicInteger openReplies;
  private final String client;
  private final Account account;
  private final Framer framer;
  private final Progress progress;
  private final Deque<Framer.Message> queue = new ArrayDeque<>();
  private final AtomicBoolean woken = new AtomicBoolean();
  private final byte[] handshake = new byte[Dialect.HANDSHAKE_BYTES];
  private int handshakeLength;
  private @Nullable Session session;
  private @Nullable Replies replies;
  private long queuedBytes;
  private boolean pumping;
  private boolean closing;
  private boolean owesReply;
  private long logonStart = System.nanoTime();

  /// A connection that counts a reply that it owes with the server's, which waits for those when it
  /// stops.
  Connection(Bolt bolt, Channel channel, Rights rights, AtomicInteger openReplies) {
    this.bolt = bolt;
    this.channel = channel;
    this.rights = rights;
    this.openReplies = openReplies;
    this.client = channel.remoteAddress() instanceof InetSocketAddress at ? at.getHostString() : "";
    this.account = Account.ofRequests(bolt.requestBytes, bolt.settings.maxMessageBytes());
    this.framer = new Framer(account);
    this.progress = new Progress(channel, bolt.settings.idleTimeout());
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    bolt.connections.incrementAndGet();
    progress.watch(bolt.settings.logonTimeout(), this::checkDeadlines);
    channel.closeFuture().addListener(_ -> context.executor().execute(this::closed));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    progress.note();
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
    int version = dialect == null ? 0 : dialect.version();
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
    progress.note();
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
                  progress.note();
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
    if (session == null || !session.isLoggedOn()) {
      if (System.nanoTime() - logonStart > bolt.settings.logonTimeout().toNanos()) {
        channel.close();
      }
    } else if (progress.check(session.isAnswering(), framer.isInMessage())) {
      session.giveUpOnReader();
    }
  }

  private void closed() {
    closing = true;
    bolt.connections.decrementAndGet();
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
