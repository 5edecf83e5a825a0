package dev.kindred.server;

import com.google.gson.JsonObject;
import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.propertygraph.value.StatementException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Runs Cypher, in the shape of Neo4j's Query API. One request is one transaction. A short read
/// takes the [ShortPath].
record CypherRoute(Cypher cypher, Workers workers, Gate gate, ShortPath shortPath)
    implements Route {
  static final String PATH = "/db/kindred/query/v2";
  private static final String JSON = "application/json";

  private record Request(
      String text, Map<String, @Nullable Object> parameters, boolean withCounters) {
    static Request of(Exchange exchange) {
      Map<String, @Nullable Object> fields =
          JsonParameters.parse(exchange.bodyText(), "The request");
      if (!(fields.get("statement") instanceof String text)) {
        throw HttpException.badRequest("The request has no \"statement\"");
      }
      return new Request(
          text,
          fields.get("parameters") == null
              ? Map.of()
              : JsonParameters.fields(fields.get("parameters"), "\"parameters\""),
          Objects.equals(fields.get("includeCounters"), true));
    }

    ResultWriter writer(OutputStream reply) {
      return new ResultWriter(ResultWriter.Format.JSON, reply, withCounters);
    }
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    exchange.wordFailures(CypherRoute::refuse);
    if (!exchange.mediaType().equals(JSON) && !exchange.mediaType().isEmpty()) {
      throw new HttpException(
          HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE, "Send a body of type " + JSON);
    }
    Duration timeout = workers.timeout(exchange);
    Cypher chosen = cypher.withOptimizer(Protocol.optimizer(exchange));
    Request small = ShortPath.isSmall(exchange) ? Request.of(exchange) : null;
    CypherQuery known = small == null ? null : chosen.cached(small.text());
    CypherQuery.Planned planned =
        small == null || known == null ? null : known.planned(small.parameters());
    boolean tried =
        planned != null && shortPath.isWorthTrying(planned.statement(), planned.predictedNanos());
    if (small != null
        && planned != null
        && tried
        && shortPath.answer(
            exchange,
            HttpResponseStatus.ACCEPTED,
            JSON,
            ShortPath.TIMEOUT,
            planned.borrowsPlan() ? null : planned.statement(),
            (control, reply) -> planned.run(control, small.writer(reply)))) {
      return;
    }
    workers.submit(
        exchange,
        timeout,
        "",
        job -> run(chosen, exchange, small == null ? Request.of(exchange) : small, !tried, job));
  }

  private void run(Cypher chosen, Exchange exchange, Request request, boolean mayBorrow, Job job)
      throws IOException {
    QueryControl control = job.control;
    job.text = request.text();
    CypherQuery query = chosen.prepare(request.text());
    job.planner =
        query.writes() ? null : limit -> query.explain(request.parameters(), limit, false);
    if (query.writes()) {
      gate.checkWrite(exchange);
    }
    try (Exchange.Reply reply =
        exchange.stream(HttpResponseStatus.ACCEPTED, JSON, control::checkCancelled)) {
      if (mayBorrow) {
        query.run(request.parameters(), control, request.writer(reply));
      } else {
        query.runAlone(request.parameters(), control, request.writer(reply));
      }
      reply.finish();
    }
  }

  private static void refuse(
      Exchange exchange, HttpResponseStatus status, Throwable cause, String message) {
    JsonObject error = new JsonObject();
    error.addProperty(
        "code",
        switch (cause) {
          case StatementException refusal -> refusal.reason().code();
          case QueryStoppedException _ -> "Neo.TransientError.Transaction.Terminated";
          default ->
              status.code() < 500
                  ? "Neo.ClientError.Request.Invalid"
                  : "Neo.DatabaseError.General.UnknownError";
        });
    error.addProperty("message", message);
    exchange.reply(status, JSON, "{\"errors\":[" + error + "]}\n");
  }
}
