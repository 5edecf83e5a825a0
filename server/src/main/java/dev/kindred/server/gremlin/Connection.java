package dev.kindred.server.gremlin;

import dev.kindred.server.socket.Account;
import dev.kindred.server.socket.Progress;
import dev.kindred.store.KindredException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.util.ReferenceCountUtil;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.zip.DataFormatException;
import org.jspecify.annotations.Nullable;

/// Takes a WebSocket's requests, and starts them in the order in which they came. Several run at
/// once, but only one of each session. It queues a bounded number, and starts none while the client
/// is behind with the replies.
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class Connection extends ChannelInboundHandlerAdapter {
  /// A client that reads slowly can keep this many workers waiting.
  private static final int MAX_ACTIVE = 16;

  /// Reading goes on behind the requests under way up to this much, so that a close is noticed.
  private static final int READ_AHEAD_BYTES = 1 << 20;

  /// What a queued message takes beside its bytes.
  private static final int MESSAGE_BYTES = 128;

  private final Endpoint endpoint;
  private final Channel channel;
  private final String client;
  private final AtomicInteger openReplies;
  private final Account requests;
  private final Account replies;
  private final Assembler assembler;
  private final Progress progress;
  private final Outbox outbox;
  private final Login login;
  private final Sessions sessions;
  private final Deque<Call> queue = new ArrayDeque<>();

  /// The calls that a worker has, or that wait for a password.
  private final List<Call> active = new ArrayList<>();

  private long queuedBytes;

  /// How much had been inflated when the loop last turned to other connections.
  private long inflatedBefore;

  private boolean isReading;
  private boolean pumping;
  private boolean closed;
  private boolean owesReply;

  Connection(
      Endpoint endpoint,
      Channel channel,
      String client,
      Endpoint.Access access,
      boolean compresses,
      AtomicInteger openReplies) {
    Endpoint.Settings settings = endpoint.settings;
    this.endpoint = endpoint;
    this.channel = channel;
    this.client = client;
    this.openReplies = openReplies;
    this.requests = Account.ofRequests(endpoint.requestBytes, settings.maxMessageBytes());
    this.replies = Account.ofResults(endpoint.replyBytes, READ_AHEAD_BYTES, settings.memory());
    this.assembler = new Assembler(requests, settings.maxMessageBytes());
    this.progress = new Progress(channel, settings.idleTimeout());
    this.outbox = new Outbox(channel, compresses, replies);
    this.login = new Login(access, outbox);
    this.sessions = new Sessions(endpoint, access.isNode());
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    endpoint.connections.incrementAndGet();
    progress.watch(endpoint.settings.logonTimeout(), this::checkDeadlines);
    channel.closeFuture().addListener(_ -> context.executor().execute(this::closed));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object frame) throws DataFormatException {
    progress.note();
    try {
      Message message = closed ? null : assembler.add((WebSocketFrame) frame);
      if (message == null) {
        sessions.touch();
      } else if (!answersChallenge(message)) {
        queue.add(new Call(message, endpoint.forwarder != null));
        queuedBytes += MESSAGE_BYTES + message.end();
      }
    } finally {
      ReferenceCountUtil.release(frame);
    }
    pump();
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    // What came may be only a ping, by which a driver keeps its connection.
    if (channel.isWritable() && !assembler.isInMessage()) {
      progress.note();
    }
    if (assembler.inflated() != inflatedBefore) {
      inflatedBefore = assembler.inflated();
      pump();
    }
  }

  /// Takes credentials ahead of the queue, whose requests may all be waiting for them.
  private boolean answersChallenge(Message message) {
    if (!login.isChallenged() || message.end() > Endpoint.SMALL_BYTES) {
      return false;
    }
    Request request;
    try {
      request = endpoint.read(message, false);
    } catch (KindredException _) {
      // It is refused in its turn.
      return false;
    }
    if (request.kind() != Request.Kind.AUTHENTICATE) {
      return false;
    }
    requests.add(-message.end());
    if (login.logOn(request)) {
      login.takeWaiting().reversed().forEach(this::requeue);
    } else {
      login.takeWaiting().forEach(call -> fail(call, Login.unauthorized()));
    }
    return true;
  }

  private void requeue(Call call) {
    active.remove(call);
    queue.addFirst(call);
    queuedBytes += MESSAGE_BYTES + call.length;
  }

  /// Starts as many requests as can start now.
  private void pump() {
    // A write can report at once that there is room again.
    if (pumping || closed) {
      return;
    }
    pumping = true;
    try {
      while (mayStartNext()) {
        Call call = queue.remove();
        queuedBytes -= MESSAGE_BYTES + call.length;
        active.add(call);
        try {
          start(call);
        } catch (RuntimeException | Error e) {
          isReading = false;
          fail(call, e);
        }
      }
    } finally {
      pumping = false;
    }
    owe(!active.isEmpty());
    long ahead =
        READ_AHEAD_BYTES + (login.isChallenged() ? (long) endpoint.settings.maxMessageBytes() : 0);
    // A few compressed bytes can be much work, so the loop's other connections get a turn.
    boolean hasHadTurn = assembler.inflated() - inflatedBefore > READ_AHEAD_BYTES;
    channel.config().setAutoRead(queuedBytes < ahead && !hasHadTurn);
  }

  private boolean mayStartNext() {
    Call next = queue.peek();
    if (next == null || isReading || active.size() >= MAX_ACTIVE || !channel.isWritable()) {
      return false;
    }
    String session = next.session();
    return session == null || active.stream().noneMatch(call -> session.equals(call.session()));
  }

  private void start(Call call) {
    Message message = call.message;
    if (message != null && message.refusal() != null) {
      throw message.refusal();
    }
    if (!login.mayRead()) {
      askForToken(call);
    } else if (message == null) {
      answer(call, Objects.requireNonNull(call.request));
    } else if (endpoint.isQuick(message)) {
      call.setRequest(endpoint.read(message, false));
      requeue(call);
    } else {
      readOnWorker(call, message);
    }
  }

  /// The requests behind it wait, since it may be of their session.
  private void readOnWorker(Call call, Message message) {
    AtomicReference<@Nullable Request> read = new AtomicReference<>();
    isReading = true;
    call.control =
        endpoint.jobs.submit(
            "",
            endpoint.settings.timeout(),
            sessions.holdsTurn(),
            (control, _) -> read.set(endpoint.read(message, false, control)),
            thrown ->
                later(
                    () -> {
                      isReading = false;
                      if (thrown == null) {
                        call.setRequest(Objects.requireNonNull(read.get()));
                        requeue(call);
                      } else {
                        fail(call, thrown);
                      }
                    }));
  }

  private void answer(Call call, Request request) {
    String session = request.session();
    switch (request.kind()) {
      case TRAVERSE, COMMIT -> {
        if (session == null || (request.commits() && !sessions.hasWritten(session))) {
          execute(call, request);
        } else {
          executeInSession(call, request, session);
        }
        return;
      }
      case ROLLBACK, CLOSE -> sessions.end(Objects.requireNonNull(session));
      case AUTHENTICATE -> {
        if (!login.logOn(request)) {
          throw Login.unauthorized();
        }
      }
      case BEGIN -> {}
    }
    outbox.sendStatus(call, Statuses.NO_CONTENT, "");
    end(call, null);
  }

  private void execute(Call call, Request request) {
    Execution execution = new Execution(endpoint, call, request, null, login, outbox);
    submit(call, request, execution, thrown -> later(() -> ended(call, execution, thrown)));
  }

  private void executeInSession(Call call, Request request, String session) {
    var open = sessions.transaction(session);
    boolean acquired = false;
    try {
      if (request.commits()) {
        throw Refusal.invalid("\"manageTransaction\" cannot follow writes that are not committed");
      }
      Sessions.Transaction transaction = open.acquire();
      acquired = true;
      Execution execution = new Execution(endpoint, call, request, transaction, login, outbox);
      submit(
          call,
          request,
          execution,
          thrown -> {
            boolean hasWrites = transaction.holdsTurn();
            open.release();
            later(
                () -> {
                  // A mistake in a text that only reads, with nothing written, loses nothing.
                  if (thrown != null
                      && !lacksToken(thrown)
                      && (request.isBytecode() || execution.writes())) {
                    sessions.fail(session, thrown);
                  } else {
                    sessions.settle(session, hasWrites);
                  }
                  ended(call, execution, thrown);
                });
          });
    } catch (RuntimeException | Error e) {
      if (acquired) {
        open.release();
      }
      sessions.fail(session, e);
      throw e;
    }
  }

  private void submit(
      Call call, Request request, Execution execution, Consumer<@Nullable Throwable> onEnd) {
    call.control =
        endpoint.jobs.submit(
            request.text(),
            request.kind() == Request.Kind.COMMIT
                ? null
                : Endpoint.least(request.timeout(), endpoint.settings.timeout()),
            execution.writes(),
            execution,
            onEnd);
  }

  private void ended(Call call, Execution execution, @Nullable Throwable thrown) {
    if (thrown == null) {
      execution.reply();
      end(call, null);
      return;
    }
    execution.discard();
    if (!lacksToken(thrown)) {
      fail(call, thrown);
    } else if (login.isKnown()) {
      requeue(call);
    } else {
      askForToken(call);
    }
  }

  private static boolean lacksToken(Throwable thrown) {
    return Statuses.of(thrown) == Statuses.AUTHENTICATE;
  }

  private void askForToken(Call call) {
    if (!login.park(call)) {
      fail(call, Login.unauthorized());
    }
  }

  private void fail(Call call, Throwable thrown) {
    outbox.sendStatus(call, Statuses.of(thrown), Statuses.message(thrown));
    end(call, thrown);
    if (call.id() == null) {
      // Its client could wait for ever.
      channel.close();
    }
  }

  private void end(Call call, @Nullable Throwable failure) {
    active.remove(call);
    requests.add(-call.length);
    String name = call.request == null ? "UNREAD" : call.request.name();
    endpoint.jobs.report(client, name, failure, System.nanoTime() - call.startNanos);
  }

  /// Counts a reply that it owes with the server's, which waits for those when it stops.
  private void owe(boolean owes) {
    if (owes != owesReply) {
      owesReply = owes;
      openReplies.addAndGet(owes ? 1 : -1);
    }
  }

  /// Runs an action on the event loop, which then starts what it can.
  private void later(Runnable action) {
    try {
      channel
          .eventLoop()
          .execute(
              () -> {
                progress.note();
                action.run();
                pump();
              });
    } catch (RejectedExecutionException _) {
      // The server has stopped, and has closed the connection.
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    progress.note();
    if (channel.isWritable()) {
      outbox.writabilityChanged();
      pump();
    }
  }

  private void checkDeadlines() {
    if (login.givesUpAfter(endpoint.settings.logonTimeout())) {
      List<Call> waiting = login.takeWaiting();
      // A client with no password has taken the challenge as that request's end.
      end(waiting.getFirst(), Login.unauthorized());
      waiting.stream().skip(1).forEach(call -> fail(call, Login.unauthorized()));
      pump();
    }
    boolean _ = progress.check(!active.isEmpty(), assembler.isInMessage());
  }

  private void closed() {
    closed = true;
    endpoint.connections.decrementAndGet();
    for (Call call : active) {
      if (call.control != null) {
        call.control.cancel();
      }
    }
    outbox.writabilityChanged();
    sessions.close();
    owe(false);
    queue.clear();
    assembler.close();
    requests.close();
    replies.close();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof DataFormatException) {
      channel.write(
          new CloseWebSocketFrame(
              WebSocketCloseStatus.INVALID_PAYLOAD_DATA, "A compressed frame is damaged"));
      channel.flush();
    }
    channel.close();
  }
}
