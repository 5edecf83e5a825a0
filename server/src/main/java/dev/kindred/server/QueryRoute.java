package dev.kindred.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.Statement;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Answers queries.
///
/// Handing a query to a worker costs more than a short one takes. So a query whose cached plan is
/// predicted to be short is tried on the event loop, under a hard cap on time and output. If it
/// passes the cap it starts again on a worker, and is not tried that way for a while.
///
/// A new text may borrow the plan of others of its shape, but only under such a cap. So a constant
/// that leads to far more than those did, a hub, gets a plan of its own.
final class QueryRoute implements Route {
  private static final long SHORT_NANOS = 400_000;
  private static final Duration SHORT_TIMEOUT = Duration.ofMillis(3);
  private static final Duration EXPRESS_TIMEOUT = Duration.ofMillis(100);
  private static final Duration BORROWING_TIMEOUT = Duration.ofMillis(20);
  private static final int SHORT_BYTES = 1 << 20;
  private static final long SHORT_MEMORY = 8 << 20;
  private static final int SHORT_REQUEST_BYTES = 1 << 16;

  private final Sparql sparql;
  private final Workers workers;
  private final ServerOptions options;
  private final Cache<Statement, Boolean> tooLong =
      Caffeine.newBuilder()
          .weakKeys()
          .executor(Runnable::run)
          .expireAfterWrite(Duration.ofMillis(50))
          .build();

  QueryRoute(Sparql sparql, Workers workers, ServerOptions options) {
    this.sparql = sparql;
    this.workers = workers;
    this.options = options;
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    if (!exchange.method().equals(HttpMethod.POST) && exchange.parameters().isEmpty()) {
      ServiceDescription.send(
          exchange, !options.access().readOnly(), sparql.options().unionDefaultGraph());
      return;
    }
    Duration timeout = workers.timeout(exchange);
    QueryRequest request = Protocol.query(exchange);
    boolean small = exchange.length() < SHORT_REQUEST_BYTES;
    SparqlQuery cached = small ? sparql.cached(request) : null;
    SparqlQuery known = cached == null && small ? sparql.byShape(request) : cached;
    boolean tried =
        known != null
            && known.predictedNanos() < SHORT_NANOS
            && tooLong.getIfPresent(known.statement()) == null;
    if (known != null && tried && answerHere(known, exchange, SHORT_TIMEOUT)) {
      return;
    }
    Supplier<SparqlQuery> own =
        () -> known == null || known.borrowsPlan() ? sparql.prepare(request) : known;
    workers.submit(
        exchange,
        timeout,
        request.text(),
        small ? () -> answerHere(own.get(), exchange, EXPRESS_TIMEOUT) : null,
        job -> {
          QueryControl control = job.control;
          job.planner = limit -> sparql.prepare(request).explain(limit, false);
          // Running it plans the shape again, which a write has made necessary.
          if (known != null
              && known.borrowsPlan()
              && !tried
              && answerHere(known, exchange, shorter(timeout))) {
            return;
          }
          SparqlQuery query = own.get();
          ResultFormat format = Negotiation.choose(exchange, query.form().givesGraph());
          try (Exchange.Reply reply =
              exchange.stream(
                  HttpResponseStatus.OK,
                  Negotiation.contentType(exchange, format),
                  control::checkCancelled)) {
            query.run(format, control, reply);
            reply.finish();
          }
          if (small && known == null) {
            sparql.learnShape(request, query);
          }
        });
  }

  private static Duration shorter(@Nullable Duration timeout) {
    return timeout == null || timeout.compareTo(BORROWING_TIMEOUT) > 0
        ? BORROWING_TIMEOUT
        : timeout;
  }

  private boolean answerHere(SparqlQuery query, Exchange exchange, Duration timeout) {
    ResultFormat format = Negotiation.choose(exchange, query.form().givesGraph());
    QueryControl control =
        new QueryControl(timeout, Math.min(SHORT_MEMORY, options.limits().queryMemory()));
    ByteBuf buffer = exchange.newBuffer(0);
    try {
      query.run(
          format,
          control,
          new ByteBufOutputStream(buffer) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              if (buffer.readableBytes() > SHORT_BYTES) {
                control.cancel();
                control.checkCancelled();
              }
              super.write(bytes, offset, length);
            }
          });
      exchange.reply(
          HttpResponseStatus.OK, Negotiation.contentType(exchange, format), buffer.retain());
      return true;
    } catch (KindredException _) {
      // A fault of the query's own happens again on the worker, and is reported from there.
      if (!query.borrowsPlan()) {
        tooLong.put(query.statement(), true);
      }
      return false;
    } finally {
      buffer.release();
    }
  }
}
