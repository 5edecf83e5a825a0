package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlQuery;
import dev.kindred.sparql.results.ResultFormat;
import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Answers queries, the short ones by the [ShortPath].
///
/// A new text may borrow the plan of others of its shape, but only under that path's cap. So a
/// constant that leads to far more than those did, a hub, gets a plan of its own.
final class QueryRoute implements Route {
  private static final Duration BORROWING_TIMEOUT = Duration.ofMillis(20);

  /// A text up to this long is parsed in about the time that handing it to a worker takes.
  private static final int SHORT_TEXT = 2048;

  private final Sparql sparql;
  private final Workers workers;
  private final ServerOptions options;
  private final ShortPath shortPath;
  private final Gate gate;

  QueryRoute(Sparql sparql, Workers workers, Gate gate) {
    this.gate = gate;
    this.sparql = sparql;
    this.workers = workers;
    this.options = gate.options();
    this.shortPath = new ShortPath(options.limits());
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    if (!exchange.method().equals(HttpMethod.POST) && exchange.parameters().isEmpty()) {
      ServiceDescription.send(exchange, gate.takesWrites(), sparql.options());
      return;
    }
    Duration timeout = workers.timeout(exchange);
    QueryRequest request = Protocol.query(exchange);
    boolean small = ShortPath.isSmall(exchange);
    SparqlQuery cached = small ? sparql.cached(request) : null;
    SparqlQuery known = cached == null && small ? sparql.byShape(request) : cached;
    boolean tried =
        known != null && shortPath.isWorthTrying(known.statement(), known.predictedNanos());
    if (known != null && tried && answerHere(known, exchange, ShortPath.TIMEOUT)) {
      return;
    }
    // Planning in a cluster waits for the network.
    boolean isNew = small && known == null;
    if (isNew
        && gate.forwarder() == null
        && request.text().length() <= SHORT_TEXT
        && answerNew(request, exchange)) {
      return;
    }
    Supplier<SparqlQuery> own =
        () -> known == null || known.borrowsPlan() ? sparql.prepare(request) : known;
    workers.submit(
        exchange,
        timeout,
        request.text(),
        small ? () -> answerHere(own.get(), exchange, ShortPath.EXPRESS_TIMEOUT) : null,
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
          if (isNew) {
            sparql.learnShape(request, query);
          }
        });
  }

  /// Parses and plans a text here, and answers it too if it is short. A worker finds the parsed
  /// text and a finished plan in the caches, but starts a search that ran out of time anew.
  private boolean answerNew(QueryRequest request, Exchange exchange) {
    SparqlQuery query;
    try {
      query = sparql.prepare(request);
      sparql
          .database()
          .plan(
              query.statement(),
              new QueryControl(ShortPath.TIMEOUT, options.limits().queryMemory()).withoutWaiting());
    } catch (KindredException _) {
      // A worker has more time and a deeper stack, and reports what still fails.
      return false;
    }
    boolean answered =
        shortPath.isWorthTrying(query.statement(), query.predictedNanos())
            && answerHere(query, exchange, ShortPath.TIMEOUT);
    if (answered) {
      workers.ifIdle(() -> sparql.learnShape(request, query));
    }
    return answered;
  }

  private static Duration shorter(@Nullable Duration timeout) {
    return timeout == null || timeout.compareTo(BORROWING_TIMEOUT) > 0
        ? BORROWING_TIMEOUT
        : timeout;
  }

  private boolean answerHere(SparqlQuery query, Exchange exchange, Duration timeout) {
    ResultFormat format = Negotiation.choose(exchange, query.form().givesGraph());
    return shortPath.answer(
        exchange,
        HttpResponseStatus.OK,
        Negotiation.contentType(exchange, format),
        timeout,
        query.borrowsPlan() ? null : query.statement(),
        (control, reply) -> query.run(format, control, reply));
  }
}
