package dev.kindred.server;

import dev.kindred.propertygraph.graph.Mapping;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Parameters;
import dev.kindred.server.http.Route;
import dev.kindred.store.term.Term;
import io.netty.handler.codec.http.HttpMethod;
import java.util.List;
import java.util.function.Function;

/// Gives the console a resource's [Neighbourhood]. SPARQL cannot, since a query has no way to name
/// a blank node.
///
/// `id` is an IRI, or `_:` and a label. `offset` and `limit` choose a page of its links, which
/// `out` or `in` keeps to those of one predicate. Instead, `brief` asks for the types and the name
/// of an id, and may be repeated.
record VertexRoute(GraphJson json) implements Route {
  private static final int MAX_PAGE = 1000;

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    Parameters parameters = exchange.parameters();
    if (parameters.has("brief")) {
      List<Term> resources = parameters.all("brief").stream().map(Mapping::identified).toList();
      answer(exchange, neighbourhood -> neighbourhood.summaries(resources));
      return;
    }
    String id = parameters.single("id");
    if (id == null) {
      throw HttpException.badRequest("The parameter 'id' is missing");
    }
    if (parameters.has("out") && parameters.has("in")) {
      throw HttpException.badRequest("Give the parameter 'out' or 'in', not both");
    }
    boolean outgoing = parameters.has("out");
    Neighbourhood.Page page =
        new Neighbourhood.Page(
            parameters.single(outgoing ? "out" : "in"),
            outgoing,
            number(parameters, "offset", 0, Integer.MAX_VALUE),
            number(parameters, "limit", 25, MAX_PAGE));
    answer(exchange, neighbourhood -> neighbourhood.of(Mapping.identified(id), page));
  }

  private void answer(Exchange exchange, Function<Neighbourhood, Object> reading) {
    json.answer(exchange, (graph, control) -> reading.apply(new Neighbourhood(graph, control)));
  }

  private static int number(Parameters parameters, String name, int absent, int most) {
    String given = parameters.single(name);
    if (given == null) {
      return absent;
    }
    if (!given.matches("\\d{1,10}") || Long.parseLong(given) > most) {
      throw HttpException.badRequest(
          "The parameter '"
              + name
              + "' takes a number from 0 to "
              + most
              + ", not '"
              + given
              + "'");
    }
    return Integer.parseInt(given);
  }
}
