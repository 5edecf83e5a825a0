package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.engine.QueryControl;
import dev.kindred.engine.explain.Explanation;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Answers with a query's plan: as JSON, or as a tree if plain text is asked for.
record ExplainRoute(Sparql sparql, Cypher cypher, LazyGremlin gremlin, Workers workers)
    implements Route {
  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    String given = Objects.requireNonNullElse(exchange.parameters().single("lang"), "sparql");
    String language = given.toLowerCase(Locale.ROOT);
    if (!List.of("sparql", "cypher", "gremlin").contains(language)) {
      throw HttpException.badRequest("The language '" + given + "' is not supported");
    }
    String analyze = Objects.requireNonNullElse(exchange.parameters().single("analyze"), "false");
    if (!analyze.equalsIgnoreCase("true") && !analyze.equalsIgnoreCase("false")) {
      throw HttpException.badRequest(
          "The parameter 'analyze' takes 'true' or 'false', not '" + analyze + "'");
    }
    QueryRequest request = Protocol.query(exchange);
    if (language.equals("gremlin") && request.optimizer() != null) {
      throw HttpException.badRequest("The parameter 'optimizer' is for SPARQL and Cypher");
    }
    if (!language.equals("sparql")) {
      Protocol.refuseInference(exchange, "Cypher or Gremlin");
    }
    boolean tree =
        Objects.requireNonNullElse(exchange.header(HttpHeaderNames.ACCEPT), "")
            .startsWith("text/plain");
    workers.submit(
        exchange,
        workers.timeout(exchange),
        request.text(),
        job -> {
          QueryControl control = job.control;
          boolean runs = Boolean.parseBoolean(analyze);
          Explanation explanation =
              switch (language) {
                case "cypher" ->
                    cypher
                        .withOptimizer(request.optimizer())
                        .prepare(request.text())
                        .explain(parameters(exchange), control, runs);
                case "gremlin" ->
                    gremlin
                        .get()
                        .prepare(request.text(), control)
                        .explain(parameters(exchange), control, runs);
                default -> sparql.prepare(request).explain(control, runs);
              };
          exchange.reply(
              HttpResponseStatus.OK,
              tree ? "text/plain; charset=utf-8" : "application/json",
              tree ? explanation.toText() : explanation.toJson());
        });
  }

  private static Map<String, @Nullable Object> parameters(Exchange exchange) {
    return JsonParameters.parse(
        Objects.requireNonNullElse(exchange.parameters().single("parameters"), "{}"),
        "The parameter 'parameters'");
  }
}
