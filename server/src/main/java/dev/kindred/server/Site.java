package dev.kindred.server;

import dev.kindred.cypher.Cypher;
import dev.kindred.cypher.CypherOptions;
import dev.kindred.engine.Database;
import dev.kindred.rpc.ClusterNode;
import dev.kindred.rpc.ClusterRole;
import dev.kindred.server.bolt.Bolt;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.forward.Upstream;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpServer;
import dev.kindred.server.http.Route;
import dev.kindred.server.neo4j.Identity;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.input.ReadOptions;
import io.netty.handler.ssl.SslContext;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The routes of a server, behind their gate and with their counts.
final class Site {
  /// The routes that also serve the paths below them.
  private static final Set<String> TREES =
      Set.of("/store", "/data", "/queries", "/console", "/cluster");

  /// What monitors ask for, which is no sign that users have come.
  private static final Set<String> POLLED = Set.of("/health", "/metrics", MembersRoute.PATH);

  private final Map<String, Route> routes = new HashMap<>();
  private final ServerOptions options;
  private final Workers workers;
  private final Gate gate;
  private final Metrics metrics;
  private final Logs logs;
  private final Bolt bolt;
  private final OpenTransactions transactions;
  private volatile boolean visited;

  Site(
      Sparql sparql,
      ServerOptions options,
      boolean onLoopback,
      @Nullable ClusterRole role,
      @Nullable Upstream upstream,
      Workers workers,
      Logs logs) {
    Database database = sparql.database();
    ClusterNode node = role instanceof ClusterNode member ? member : null;
    this.options = options;
    this.workers = workers;
    this.logs = logs;
    Forwarder forwarder =
        upstream == null
            ? null
            : new Forwarder(upstream, Objects.requireNonNullElse(options.access().token(), ""));
    this.gate = new Gate(options, onLoopback, forwarder);
    this.transactions =
        new OpenTransactions(
            options.transactions().idle(),
            options.transactions().idleWriter(),
            forwarder == null ? () -> database.store().hasWaitingWriter() : () -> false);
    this.metrics = new Metrics(database, workers, transactions, role);
    ReadOptions reading = sparql.options().reading();
    Cypher cypher =
        new Cypher(
            database,
            new CypherOptions(
                reading.maxTermBytes(), reading.maxNesting(), options.files(), reading.fetcher()));
    serve(
        new UpdateRoute(sparql, workers, gate, new QueryRoute(sparql, workers, gate)),
        "/sparql",
        "/query",
        "/update");
    serve(new GraphStoreRoute(sparql, workers, gate), "/store", "/data");
    LazyGremlin lazyGremlin = new LazyGremlin(database, sparql.options().reading());
    serve(new ExplainRoute(sparql, cypher, lazyGremlin, workers), "/explain");
    Supplier<String> bookmark =
        forwarder != null
            ? () -> Identity.bookmark(forwarder.version())
            : role != null
                ? () -> Identity.writerBookmark(database.store().version())
                : () -> Identity.bookmark(database.store().version());
    serve(
        new CypherRoute(cypher, workers, gate, new ShortPath(options.limits()), bookmark),
        CypherRoute.PATH);
    serve(
        new TransactionRoute(cypher, workers, gate, transactions, bookmark), TransactionRoute.PATH);
    GraphJson json = new GraphJson(database, workers);
    serve(new SchemaRoute(json), "/schema");
    serve(new VertexRoute(json), "/vertex");
    serve(new FindRoute(json), "/find");
    serve(new JobsRoute(workers, gate), "/queries");
    serve(new HealthRoute(node == null ? database.store()::trouble : node::trouble), "/health");
    serve(metrics, "/metrics");
    serve(new MembersRoute(role), MembersRoute.PATH);
    if (node != null) {
      serve(new ClusterRoute(node, workers, gate), "/cluster");
    }
    ServerOptions.Limits limits = options.limits();
    this.bolt =
        new Bolt(
            cypher,
            transactions,
            new BoltHost(
                new SocketJobs("bolt", BoltHost::status, workers, metrics, logs, this::noteUse),
                new ShortPath(limits)),
            new Bolt.Settings(
                limits.timeout(),
                limits.queryMemory(),
                Math.clamp(limits.maxQueryBytes(), 0, 1 << 30),
                reading.maxNesting(),
                limits.idleTimeout(),
                limits.headerTimeout(),
                options.proxy().publicUrl()),
            gate.rights(null),
            bookmark,
            forwarder);
    metrics.gauge("kindred.bolt.connections", "Open connections of Bolt", bolt::connections);
    GremlinRoute gremlin =
        new GremlinRoute(
            lazyGremlin,
            transactions,
            new SocketJobs(
                GremlinRoute.PATH,
                failure -> Workers.status(failure).code(),
                workers,
                metrics,
                logs,
                this::noteUse),
            gate,
            reading.maxNesting());
    serve(gremlin, GremlinRoute.PATH);
    metrics.gauge(
        "kindred.gremlin.connections", "Open WebSockets of Gremlin", gremlin::connections);
    ConsoleRoute console = new ConsoleRoute();
    serve(console, "/console");
    serve(new WebSocketRoute(bolt, gate, console), "/");
  }

  HttpServer.Settings settings(@Nullable SslContext tls) {
    ServerOptions.Limits limits = options.limits();
    return new HttpServer.Settings(
        path -> routes.get(routeName(path)),
        this::admit,
        tls,
        limits.maxQueryBytes(),
        limits.idleTimeout(),
        limits.headerTimeout(),
        Workers::fail,
        (exchange, status, nanos) -> {
          metrics.count(routeName(exchange.path()), status, nanos);
          logs.request(exchange, status, nanos);
        },
        options.proxy().publicUrl(),
        bolt);
  }

  /// Rolls back the transactions that clients have left open, here or at the cluster's writer.
  void endTransactions() {
    transactions.close();
    if (gate.forwarder() != null) {
      gate.forwarder().close();
    }
  }

  /// Whether a user's request is under way, or has come since this was last asked.
  boolean takeSignOfUse() {
    boolean seen = visited;
    visited = false;
    return seen || !workers.jobs().isEmpty();
  }

  private void admit(Exchange exchange) {
    if (!POLLED.contains(exchange.path())) {
      noteUse();
    }
    if (exchange.path().startsWith(QueryApi.ROOT)) {
      exchange.wordFailures(QueryApi::refuse);
    } else if (GremlinRoute.covers(exchange.path())) {
      exchange.wordFailures(GremlinRoute::refuse);
    }
    gate.admit(exchange);
  }

  private void noteUse() {
    // Reading first keeps busy threads from fighting over the flag.
    if (!visited) {
      visited = true;
    }
  }

  private void serve(Route route, String... paths) {
    Stream.of(paths).forEach(path -> routes.put(path, route));
  }

  /// The path under which a path's route is known, or `other`.
  private String routeName(String path) {
    if (routes.containsKey(path) && !path.equals("/console")) {
      return path;
    }
    if (path.startsWith(QueryApi.ROOT)) {
      return Objects.requireNonNullElse(QueryApi.routeName(path), "other");
    }
    int slash = path.indexOf('/', 1);
    String root = slash < 0 ? "" : path.substring(0, slash);
    return TREES.contains(root)
            || (slash == path.length() - 1 && routes.containsKey(root) && !root.equals("/"))
        ? root
        : "other";
  }
}
