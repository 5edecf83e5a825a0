package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.server.forward.HttpRelay;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/// Runs a statement of Neo4j's Query API as one transaction. A short read takes the [ShortPath].
///
/// @param bookmark names the newest commit
record CypherRoute(
    Cypher cypher, Workers workers, Gate gate, ShortPath shortPath, Supplier<String> bookmark)
    implements Route {
  static final String PATH = "/db/kindred/query/v2";

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    QueryApi.admit(exchange, gate);
    Duration timeout = workers.timeout(exchange);
    Cypher chosen = cypher.withOptimizer(Protocol.optimizer(exchange));
    // On a cluster's node any read may wait for the network.
    CypherRequest small =
        gate.forwarder() == null && ShortPath.isSmall(exchange) ? read(exchange) : null;
    CypherQuery known = small == null ? null : chosen.cached(small.text());
    CypherQuery.Planned planned =
        small == null || known == null ? null : known.planned(small.parameters());
    boolean tried =
        planned != null && shortPath.isWorthTrying(planned.statement(), planned.predictedNanos());
    if (small != null && planned != null && tried) {
      CypherReply reply = reply(exchange, small, false);
      if (shortPath.answer(
          exchange,
          HttpResponseStatus.ACCEPTED,
          reply.contentType(),
          ShortPath.TIMEOUT,
          planned.borrowsPlan() ? null : planned.statement(),
          (control, stream) -> planned.run(control, reply.writer(stream)))) {
        return;
      }
    }
    workers.submit(
        exchange,
        timeout,
        "",
        job -> run(chosen, exchange, small == null ? read(exchange) : small, !tried, job));
  }

  private void run(
      Cypher chosen, Exchange exchange, CypherRequest request, boolean mayBorrow, Job job) {
    CypherQuery query = request.prepare(chosen, exchange, gate, job);
    if (query.writes() && gate.forwarder() != null) {
      new HttpRelay(gate.forwarder(), exchange).send(job.control);
      return;
    }
    request.awaitBookmarks(gate);
    reply(exchange, request, query.writes())
        .send(
            job,
            request.timeLimit(),
            results -> {
              if (mayBorrow) {
                query.run(request.parameters(), job.control, results);
              } else {
                query.runAlone(request.parameters(), job.control, results);
              }
            },
            () -> {});
  }

  private static CypherRequest read(Exchange exchange) {
    CypherRequest request = CypherRequest.of(exchange);
    if (request.text().isBlank()) {
      throw HttpException.badRequest("The request has no \"statement\"");
    }
    return request;
  }

  private CypherReply reply(Exchange exchange, CypherRequest request, boolean writes) {
    String type = QueryApi.contentType(exchange);
    // Programs know a plain read at this path by its data alone.
    boolean dataAlone =
        !writes
            && request.bookmarks() == null
            && type.equals(QueryApi.JSON)
            && exchange.path().equals(PATH);
    return new CypherReply(
        exchange,
        type,
        request.withCounters(),
        summary ->
            dataAlone ? Map.of() : QueryApi.ending(summary, "bookmarks", List.of(bookmark.get())));
  }
}
