package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.gremlin.GremlinQuery;
import dev.kindred.server.forward.HttpRelay;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.socket.Jobs;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Answers a POST with one reply that has all the results.
public final class Post {
  /// As on the other routes, a failure before this much gets a status of its own.
  private static final int CHUNK_BYTES = 60 << 10;

  private final Endpoint endpoint;
  private final Exchange exchange;
  private final String contentType;
  private final Format format;
  private final @Nullable Duration timeout;
  private final Runnable checkWrite;
  private final Consumer<Throwable> onFailure;
  private boolean started;

  /// A request whose reply is to have a type that names a [Format].
  ///
  /// @param timeout the longest that it may take, unless its body asks for less
  /// @param onFailure answers it, or cuts its reply short
  public Post(
      Endpoint endpoint,
      Exchange exchange,
      String contentType,
      @Nullable Duration timeout,
      Runnable checkWrite,
      Consumer<Throwable> onFailure) {
    this.endpoint = endpoint;
    this.exchange = exchange;
    this.contentType = contentType;
    this.format = Objects.requireNonNull(Format.named(contentType));
    this.timeout = timeout;
    this.checkWrite = checkWrite;
    this.onFailure = onFailure;
  }

  public void start() {
    byte[] body = exchange.bodyBytes();
    // A driver sends what it would on a WebSocket, with the format's name first.
    Message named = Message.of(body, body.length, false, null);
    Message message = named.format() != null ? named : Message.of(body, body.length, true, null);
    if (endpoint.isQuick(message)) {
      run(endpoint.read(message, true));
    } else {
      submit("", timeout, (control, _) -> run(endpoint.read(message, true, control)));
    }
  }

  private void run(Request request) {
    if (request.session() != null || request.kind() != Request.Kind.TRAVERSE) {
      throw Refusal.invalid("A POST takes a traversal. Sessions and SASL need a WebSocket");
    }
    submit(
        request.text(),
        Endpoint.least(timeout, request.timeout()),
        (control, planner) -> answer(request, control, planner));
  }

  private void submit(String text, @Nullable Duration limit, Jobs.Work work) {
    QueryControl _ =
        endpoint.jobs.submit(
            text,
            limit,
            false,
            (own, planner) -> {
              exchange.onDisconnect(own::cancel);
              work.run(own, planner);
            },
            thrown -> {
              if (thrown != null) {
                onFailure.accept(thrown);
              }
            });
  }

  private void answer(
      Request request,
      QueryControl control,
      Consumer<Function<QueryControl, Explanation>> planner) {
    GremlinQuery query = endpoint.prepare(request, control);
    boolean writes = query.writes();
    if (writes) {
      checkWrite.run();
      if (endpoint.forwarder != null) {
        new HttpRelay(endpoint.forwarder, exchange).send(control);
        return;
      }
    } else {
      planner.accept(limit -> query.explain(request.bindings(), limit, false));
    }
    try (Exchange.Reply reply =
        exchange.stream(HttpResponseStatus.OK, contentType, control::checkCancelled)) {
      // A writer must not wait for its client, and GraphBinary starts with the number of results.
      Batches batches =
          new Batches(
              format,
              endpoint.encoders.of(format),
              request,
              control,
              Integer.MAX_VALUE,
              writes || format.isBinary() ? Integer.MAX_VALUE : CHUNK_BYTES,
              batch -> write(reply, request, batch, Unpooled.EMPTY_BUFFER));
      endpoint.runAlone(query, request, control, batches);
      write(reply, request, batches.last(), format.afterResults());
      reply.finish();
    }
  }

  private void write(Exchange.Reply reply, Request request, Batches.Batch batch, ByteBuf after) {
    ByteBuf before =
        started
            ? Unpooled.wrappedBuffer(new byte[] {','})
            : format.beforeResults(request.id(), Statuses.SUCCESS, batch.count());
    started = true;
    try {
      reply.write(ByteBufUtil.getBytes(Unpooled.wrappedBuffer(before, batch.bytes(), after)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
