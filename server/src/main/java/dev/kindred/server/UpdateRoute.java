package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.forward.HttpRelay;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Parameters;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.QueryRequest;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Runs updates, and passes any other request to `queries`.
record UpdateRoute(Sparql sparql, Workers workers, Gate gate, Route queries) implements Route {
  private static final String UPDATE_TYPE = "application/sparql-update";

  /// How a node reads SPARQL, so that an update means at the writer what a query does at the node.
  private static final String BASE = "Kindred-Base";

  private static final String UNION = "Kindred-Union-Default-Graph";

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
    Duration timeout = workers.timeout(exchange);
    workers.submit(
        exchange,
        timeout,
        request.text(),
        job -> {
          Forwarder forwarder = gate.forwarder();
          if (forwarder != null) {
            forward(new HttpRelay(forwarder, exchange), request, timeout).send(job.control);
            return;
          }
          (gate.isForwarded(exchange) ? asAtNode(exchange) : sparql).update(request, job.control);
          exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
        });
  }

  /// Spells a request out anew, since a form's bytes are gone once it has been read.
  private HttpRelay forward(HttpRelay relay, QueryRequest request, @Nullable Duration timeout) {
    SparqlOptions options = sparql.options();
    StringBuilder query = new StringBuilder("infer=");
    query.append(Objects.requireNonNullElse(request.inference(), options.inference()));
    request.defaultGraphs().forEach(iri -> query.append("&using-graph-uri=").append(encode(iri)));
    request
        .namedGraphs()
        .forEach(iri -> query.append("&using-named-graph-uri=").append(encode(iri)));
    if (timeout != null) {
      query
          .append("&timeout=")
          .append(BigDecimal.valueOf(Math.max(1, timeout.toMillis()), 3).toPlainString());
    }
    return relay
        .withContent(query.toString(), UPDATE_TYPE, request.text().getBytes(UTF_8))
        .withHeader(BASE, encode(options.base()))
        .withHeader(UNION, Boolean.toString(options.unionDefaultGraph()));
  }

  private Sparql asAtNode(Exchange exchange) {
    String base = exchange.header(BASE);
    SparqlOptions options =
        base == null
            ? sparql.options()
            : sparql
                .options()
                .withBase(URLDecoder.decode(base, UTF_8))
                .withUnionDefaultGraph(Boolean.parseBoolean(exchange.header(UNION)));
    return options.equals(sparql.options()) ? sparql : new Sparql(sparql.database(), options);
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
