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
import java.util.Objects;

/// Answers with a query's plan: as JSON, or as a tree if plain text is asked for.
record ExplainRoute(Sparql sparql, Cypher cypher, Workers workers) implements Route {
  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    String language = exchange.parameters().single("lang");
    boolean isCypher = "cypher".equalsIgnoreCase(language);
    if (language != null && !isCypher && !language.equalsIgnoreCase("sparql")) {
      throw HttpException.badRequest("The language '" + language + "' is not supported");
    }
    String analyze = Objects.requireNonNullElse(exchange.parameters().single("analyze"), "false");
    if (!analyze.equalsIgnoreCase("true") && !analyze.equalsIgnoreCase("false")) {
      throw HttpException.badRequest(
          "The parameter 'analyze' takes 'true' or 'false', not '" + analyze + "'");
    }
    QueryRequest request = Protocol.query(exchange);
    boolean tree =
        Objects.requireNonNullElse(exchange.header(HttpHeaderNames.ACCEPT), "")
            .startsWith("text/plain");
    workers.submit(
        exchange,
        workers.timeout(exchange),
        request.text(),
        job -> {
          QueryControl control = job.control;
          String parameters =
              Objects.requireNonNullElse(exchange.parameters().single("parameters"), "{}");
          Explanation explanation =
              isCypher
                  ? cypher
                      .withOptimizer(request.optimizer())
                      .prepare(request.text())
                      .explain(
                          JsonParameters.parse(parameters, "The parameter 'parameters'"),
                          control,
                          Boolean.parseBoolean(analyze))
                  : sparql.prepare(request).explain(control, Boolean.parseBoolean(analyze));
          exchange.reply(
              HttpResponseStatus.OK,
              tree ? "text/plain; charset=utf-8" : "application/json",
              tree ? explanation.toText() : explanation.toJson());
        });
  }
}
