package dev.kindred.server;

import dev.kindred.server.bolt.Bolt;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.Route;
import dev.kindred.server.socket.WebSocket;
import io.netty.handler.codec.http.HttpMethod;
import java.util.List;

/// Takes the requests for a WebSocket, in which browsers speak Bolt, and leaves the others to a
/// page at the same path.
record WebSocketRoute(Bolt bolt, Gate gate, Route page) implements Route {
  @Override
  public List<HttpMethod> methods() {
    return page.methods();
  }

  @Override
  public void handle(Exchange exchange) {
    if (WebSocket.isUpgrade(exchange)) {
      gate.checkOrigin(exchange, "Bolt");
      bolt.upgrade(exchange, gate.rights(exchange));
    } else {
      page.handle(exchange);
    }
  }
}
