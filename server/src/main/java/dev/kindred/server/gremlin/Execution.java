package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.GremlinQuery;
import dev.kindred.server.forward.EarlierCommits;
import dev.kindred.server.socket.Jobs;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Runs one request of a WebSocket on a worker.
///
/// A read sends its batches as fast as its client takes them. A request that has the store's turn
/// to write holds them until it has ended, since waiting for the client would hold up every other
/// writer. The last message, which says that the answer is whole, is always left for [#reply].
final class Execution implements Jobs.Work {
  /// The Java driver takes no message over 10 MiB unless it is told to.
  private static final int BATCH_BYTES = 1 << 20;

  private final Endpoint endpoint;
  private final Call call;
  private final Request request;
  private final Sessions.@Nullable Transaction transaction;
  private final Login login;
  private final Outbox outbox;
  private final List<WebSocketFrame> held = new ArrayList<>();
  private @Nullable WebSocketFrame last;
  private boolean writes;

  /// Runs a request in a transaction that its caller has acquired, or with null as one of its own.
  Execution(
      Endpoint endpoint,
      Call call,
      Request request,
      Sessions.@Nullable Transaction transaction,
      Login login,
      Outbox outbox) {
    this.endpoint = endpoint;
    this.call = call;
    this.request = request;
    this.transaction = transaction;
    this.login = login;
    this.outbox = outbox;
    this.writes = transaction != null && transaction.holdsTurn();
  }

  /// Whether it has been found to write, or its transaction has written.
  boolean writes() {
    return writes;
  }

  @Override
  public void run(QueryControl control, Consumer<Function<QueryControl, Explanation>> planner) {
    Relay relay = transaction == null ? endpoint.newRelay() : transaction.relay();
    if (relay != null && relay.isOpen()) {
      // Only a client that may write has come this far.
      forward(relay, control);
      return;
    }
    if (transaction != null && request.kind() == Request.Kind.COMMIT) {
      transaction.here().commit();
      return;
    }
    GremlinQuery query = endpoint.prepare(request, control);
    if (query.writes()) {
      writes = true;
      login.checkWrite();
      if (relay != null) {
        forward(relay, control);
        return;
      }
    } else {
      planner.accept(limit -> query.explain(request.bindings(), limit, false));
    }
    Batches batches =
        new Batches(
            call.format,
            endpoint.encoders.of(call.format),
            request,
            control,
            request.batchSize(),
            BATCH_BYTES,
            batch -> pass(frame(Statuses.PARTIAL, batch), control));
    if (transaction == null) {
      endpoint.runAlone(query, request, control, batches);
    } else {
      boolean hadTurn = transaction.holdsTurn();
      transaction.here().run(query, request.bindings(), control, batches);
      if (!hadTurn && login.isNode()) {
        EarlierCommits.await(transaction.here()::awaitEarlierCommits);
      }
    }
    if (batches.last().count() > 0) {
      last = frame(Statuses.SUCCESS, batches.last());
    }
  }

  private void forward(Relay relay, QueryControl control) {
    boolean commits = transaction == null || request.kind() == Request.Kind.COMMIT;
    relay.run(
        Objects.requireNonNull(call.original),
        commits,
        control,
        reply -> {
          if (last != null) {
            if (commits) {
              outbox.holdAnyway(last);
            } else {
              outbox.hold(last);
            }
            held.add(last);
          }
          last = outbox.frame(Unpooled.wrappedBuffer(reply), call.isText);
        });
  }

  /// Sends the rest of the answer, once it has run to its end.
  void reply() {
    if (last == null) {
      outbox.sendStatus(call, Statuses.NO_CONTENT, "");
    } else {
      outbox.sendRest(held, last);
    }
  }

  void discard() {
    outbox.drop(held);
  }

  private void pass(WebSocketFrame frame, QueryControl control) {
    if (writes) {
      outbox.hold(frame);
      held.add(frame);
    } else {
      outbox.sendInTurn(frame, control);
    }
  }

  private WebSocketFrame frame(int code, Batches.Batch batch) {
    return outbox.frame(call.format.around(request.id(), code, batch), call.isText);
  }
}
