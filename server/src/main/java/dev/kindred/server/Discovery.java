package dev.kindred.server;

import com.google.gson.JsonObject;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.neo4j.Identity;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;

/// The JSON at `/` from which Neo4j's clients learn where to connect.
final class Discovery {
  private Discovery() {}

  /// Answers a client that prefers JSON to a page, and says whether it did.
  static boolean answer(Exchange exchange) {
    exchange.addHeader(HttpHeaderNames.VARY, "Accept");
    if (!QueryApi.JSON.equals(Negotiation.best(exchange, List.of("text/html", QueryApi.JSON)))) {
      return false;
    }
    JsonObject found = new JsonObject();
    found.addProperty("query", exchange.root() + "/db/{databaseName}/query/v2");
    // A proxy for HTTP does not carry Bolt.
    if (exchange.root().equals(exchange.origin())) {
      boolean secure = exchange.origin().startsWith("https");
      String authority = exchange.authority();
      String rest =
          (secure ? "+s://" : "://")
              + authority
              + (authority.matches(".*:\\d+") ? "" : secure ? ":443" : ":80");
      found.addProperty("bolt_direct", "bolt" + rest);
      found.addProperty("bolt_routing", "neo4j" + rest);
    }
    found.addProperty("neo4j_version", Identity.VERSION);
    found.addProperty("neo4j_edition", "community");
    exchange.reply(HttpResponseStatus.OK, QueryApi.JSON, found + "\n");
    return true;
  }
}
