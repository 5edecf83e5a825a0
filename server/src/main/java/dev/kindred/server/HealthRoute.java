package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/// Says whether queries can be answered.
///
/// @param trouble why not, which it must know without waiting
record HealthRoute(Supplier<Optional<String>> trouble) implements Route {
  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    Optional<String> cause = trouble.get();
    exchange.reply(
        cause.isEmpty() ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
        "text/plain; charset=utf-8",
        cause.orElse("ok") + "\n");
  }
}
