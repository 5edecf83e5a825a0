package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Parameters;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;

/// Runs updates, and passes any other request to `queries`.
record UpdateRoute(Sparql sparql, Workers workers, Gate gate, Route queries) implements Route {
  private static final String UPDATE_TYPE = "application/sparql-update";

  @Override
  public List<HttpMethod> methods() {
    return queries.methods();
  }

  @Override
  public void handle(Exchange exchange) {
    Parameters parameters = exchange.parameters();
    if (!parameters.has("update") && !exchange.mediaType().equals(UPDATE_TYPE)) {
      queries.handle(exchange);
      return;
    }
    if (!exchange.method().equals(HttpMethod.POST) || parameters.has("query")) {
      throw HttpException.badRequest("An update is sent by POST, and without a query");
    }
    gate.checkWrite(exchange);
    QueryRequest request =
        new QueryRequest(
                Protocol.text(exchange, "update", UPDATE_TYPE),
                Protocol.graphs(parameters, "using-graph-uri"),
                Protocol.graphs(parameters, "using-named-graph-uri"),
                false)
            .withInference(Protocol.inference(exchange));
    workers.submit(
        exchange,
        workers.timeout(exchange),
        request.text(),
        job -> {
          sparql.update(request, job.control);
          exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
        });
  }
}
