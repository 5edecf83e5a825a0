package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.server.http.HttpServer;
import dev.kindred.server.http.Route;
import dev.kindred.sparql.Sparql;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// A SPARQL endpoint, which listens from when it is made until it is closed.
public final class Server implements AutoCloseable {
  private final Workers workers;
  private final HttpServer http;

  /// Serves a database, which stays the caller's to close.
  public Server(Sparql sparql, ServerOptions options) {
    // Jena starts on first use, which must not be a client's first query.
    sparql.prepare("ASK {}");
    if (!options.readOnly()) {
      sparql.database().store().claim();
    }
    this.workers = new Workers(options);
    InetSocketAddress address = new InetSocketAddress(options.host(), options.port());
    WriteAccess access =
        new WriteAccess(
            options, !address.isUnresolved() && address.getAddress().isLoopbackAddress());
    Route endpoint =
        new UpdateRoute(sparql, workers, access, new QueryRoute(sparql, workers, options));
    Cypher cypher = new Cypher(sparql.database(), sparql.options().reading());
    Route graphs = new GraphStoreRoute(sparql, workers, access);
    Map<String, Route> routes =
        Map.of(
            "/sparql",
            endpoint,
            "/query",
            endpoint,
            "/update",
            endpoint,
            "/explain",
            new ExplainRoute(sparql, cypher, workers),
            CypherRoute.PATH,
            new CypherRoute(cypher, workers, access),
            "/health",
            new HealthRoute());
    Function<String, @Nullable Route> router =
        path ->
            routes.containsKey(path) || !GraphStoreRoute.covers(path) ? routes.get(path) : graphs;
    this.http =
        new HttpServer(
            address, new HttpServer.Settings(router, options.maxQueryBytes(), Workers::fail));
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
