package dev.kindred.server;

import dev.kindred.server.http.HttpServer;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.Sparql;
import java.net.InetSocketAddress;
import java.util.Map;

/// A SPARQL endpoint, which listens from when it is made until it is closed.
public final class Server implements AutoCloseable {
  private final Workers workers;
  private final HttpServer http;

  /// Serves a database, which stays the caller's to close.
  public Server(Sparql sparql, ServerOptions options) {
    // Jena starts on first use, which must not be a client's first query.
    sparql.prepare("ASK {}");
    this.workers = new Workers(options);
    Route queries = new QueryRoute(sparql, workers, options);
    Map<String, Route> routes =
        Map.of(
            "/sparql",
            queries,
            "/query",
            queries,
            "/explain",
            new ExplainRoute(sparql, workers),
            "/health",
            new HealthRoute());
    this.http =
        new HttpServer(
            new InetSocketAddress(options.host(), options.port()),
            new HttpServer.Settings(routes::get, options.maxQueryBytes(), Workers::fail));
  }

  /// The server's root URL, without a slash at the end.
  public String url() {
    InetSocketAddress address = http.address();
    String host = address.getAddress().isAnyLocalAddress() ? "localhost" : address.getHostString();
    return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /// Closes every connection, which cancels its work, and waits for that work to stop.
  @Override
  public void close() {
    http.close();
    workers.close();
  }
}
