package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;

/// Says that queries can be answered, as they can from the moment that the server listens.
final class HealthRoute implements Route {
  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    exchange.reply(HttpResponseStatus.OK, "text/plain; charset=utf-8", "ok\n");
  }
}
