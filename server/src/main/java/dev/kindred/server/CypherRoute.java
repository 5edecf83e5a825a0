package dev.kindred.server;

import com.google.gson.JsonObject;
import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherQuery;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.cypher.ResultWriter;
import dev.kindred.cypher.value.CypherException;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.QueryStoppedException;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.results.ResultFormat;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Runs Cypher, in the shape of Neo4j's Query API. One request is one transaction.
record CypherRoute(Cypher cypher, Workers workers, Gate gate) implements Route {
  static final String PATH = "/db/kindred/query/v2";
  private static final String JSON = "application/json";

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
    workers.submit(
        exchange,
        workers.timeout(exchange),
        "",
        job -> {
          QueryControl control = job.control;
          Map<String, @Nullable Object> request =
              JsonParameters.parse(exchange.bodyText(), "The request");
          if (!(request.get("statement") instanceof String text)) {
            throw HttpException.badRequest("The request has no \"statement\"");
          }
          job.text = text;
          CypherQuery query = cypher.prepare(text);
          Map<String, @Nullable Object> parameters =
              request.get("parameters") == null
                  ? Map.of()
                  : JsonParameters.fields(request.get("parameters"), "\"parameters\"");
          job.planner = query.writes() ? null : limit -> query.explain(parameters, limit, false);
          if (query.writes()) {
            gate.checkWrite(exchange);
          }
          try (Exchange.Reply reply =
              exchange.stream(HttpResponseStatus.ACCEPTED, JSON, control::checkCancelled)) {
            query.run(
                parameters,
                control,
                new ResultWriter(
                    ResultFormat.JSON,
                    reply,
                    Objects.equals(request.get("includeCounters"), true)));
            reply.finish();
          }
        });
  }

  private static void refuse(
      Exchange exchange, HttpResponseStatus status, Throwable cause, String message) {
    JsonObject error = new JsonObject();
    error.addProperty(
        "code",
        switch (cause) {
          case CypherException refusal -> refusal.reason().code();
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
