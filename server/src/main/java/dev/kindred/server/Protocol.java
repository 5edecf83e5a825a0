package dev.kindred.server;

import dev.kindred.enumerator.search.SearchOptions;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Parameters;
import dev.kindred.sparql.Inference;
import dev.kindred.sparql.QueryRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Reads requests as the SPARQL 1.1 Protocol defines them.
final class Protocol {
  private static final String QUERY_TYPE = "application/sparql-query";

  private Protocol() {}

  static QueryRequest query(Exchange exchange) {
    Parameters parameters = exchange.parameters();
    String plan = parameters.single("plan");
    if (plan != null && !plan.equals("written") && !plan.equals("optimized")) {
      throw HttpException.badRequest(
          "The parameter 'plan' takes 'written' or 'optimized', not '" + plan + "'");
    }
    return new QueryRequest(
        text(exchange, "query", QUERY_TYPE),
        graphs(parameters, "default-graph-uri"),
        graphs(parameters, "named-graph-uri"),
        "written".equals(plan),
        choice(
            parameters,
            "migrate",
            SearchOptions.Migration.values(),
            "'data', 'execution' or 'chosen'"),
        optimizer(exchange),
        inference(exchange));
  }

  /// The inference that a request asks for, if it says.
  static @Nullable Inference inference(Exchange exchange) {
    return choice(exchange.parameters(), "infer", Inference.values(), "'none', 'rdfs' or 'owl'");
  }

  /// Refuses a request that asks for inference where there is none.
  static void refuseInference(Exchange exchange, String what) {
    Inference level = inference(exchange);
    if (level != null && level != Inference.NONE) {
      throw HttpException.badRequest(
          "The parameter 'infer' is for SPARQL's queries and updates, and not for " + what);
    }
  }

  /// The optimizer that a request asks for, if any.
  static SearchOptions.@Nullable Optimizer optimizer(Exchange exchange) {
    return choice(
        exchange.parameters(),
        "optimizer",
        SearchOptions.Optimizer.values(),
        "'statistics', 'learned', 'auto' or 'greedy'");
  }

  private static <T extends Enum<T>> @Nullable T choice(
      Parameters parameters, String parameter, T[] choices, String names) {
    String name = parameters.single(parameter);
    return name == null
        ? null
        : Stream.of(choices)
            .filter(choice -> choice.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    HttpException.badRequest(
                        "The parameter '"
                            + parameter
                            + "' takes "
                            + names
                            + ", not '"
                            + name
                            + "'"));
  }

  /// The text of a query or an update: a parameter, or the whole body if that has its media type.
  static String text(Exchange exchange, String parameter, String mediaType) {
    boolean post = exchange.method().equals(HttpMethod.POST);
    String given = exchange.parameters().single(parameter);
    if (post && exchange.mediaType().equals(mediaType) && given == null) {
      return exchange.bodyText();
    }
    if (post && !exchange.hasForm() && (given == null || exchange.mediaType().equals(mediaType))) {
      throw given != null
          ? HttpException.badRequest(
              "The request has both a body and the parameter '" + parameter + "'")
          : new HttpException(
              HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE,
              "Send a form, or a body of type " + mediaType);
    }
    if (given == null) {
      throw HttpException.badRequest("The parameter '" + parameter + "' is missing");
    }
    return given;
  }

  /// Forms made for other stores send these parameters empty.
  static List<String> graphs(Parameters parameters, String name) {
    return parameters.has(name)
        ? parameters.all(name).stream().filter(iri -> !iri.isEmpty()).toList()
        : List.of();
  }
}
