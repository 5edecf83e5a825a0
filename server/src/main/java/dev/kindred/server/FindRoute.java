package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import java.util.List;

/// Gives the console's search box what a [LabelSearch] finds for the parameter `words`.
record FindRoute(GraphJson json) implements Route {
  private static final int MAX_CHARACTERS = 200;

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    String words = exchange.parameters().single("words");
    if (words == null || words.length() > MAX_CHARACTERS) {
      throw HttpException.badRequest(
          "The parameter 'words' takes a text of up to " + MAX_CHARACTERS + " characters");
    }
    json.answer(exchange, (graph, control) -> new LabelSearch(graph, words, control).run());
  }
}
