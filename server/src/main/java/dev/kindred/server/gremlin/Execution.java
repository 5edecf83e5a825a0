package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.GremlinQuery;
import dev.kindred.gremlin.GremlinTransaction;
import dev.kindred.server.socket.Jobs;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.ArrayList;
import java.util.List;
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
  private final @Nullable GremlinTransaction transaction;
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
      @Nullable GremlinTransaction transaction,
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
    if (transaction != null && request.kind() == Request.Kind.COMMIT) {
      transaction.commit();
      return;
    }
    GremlinQuery query = endpoint.prepare(request, control);
    if (query.writes()) {
      writes = true;
      login.checkWrite();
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
      transaction.run(query, request.bindings(), control, batches);
    }
    if (batches.last().count() > 0) {
      last = frame(Statuses.SUCCESS, batches.last());
    }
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
