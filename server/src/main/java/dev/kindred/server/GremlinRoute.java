package dev.kindred.server;

import com.google.gson.JsonObject;
import dev.kindred.gremlin.Gremlin;
import dev.kindred.server.gremlin.Endpoint;
import dev.kindred.server.gremlin.Format;
import dev.kindred.server.gremlin.Post;
import dev.kindred.server.gremlin.Statuses;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.server.neo4j.OpenTransactions;
import dev.kindred.server.socket.WebSocket;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Takes Gremlin in a POST, and the requests for a WebSocket in which TinkerPop's drivers speak.
/// Nothing of TinkerPop is loaded before the first of either.
final class GremlinRoute implements Route {
  static final String PATH = "/gremlin";

  private final Supplier<Gremlin> gremlin;
  private final OpenTransactions transactions;
  private final SocketJobs jobs;
  private final Gate gate;
  private final int maxNesting;
  private volatile @Nullable Endpoint endpoint;

  GremlinRoute(
      Supplier<Gremlin> gremlin,
      OpenTransactions transactions,
      SocketJobs jobs,
      Gate gate,
      int maxNesting) {
    this.gremlin = gremlin;
    this.transactions = transactions;
    this.jobs = jobs;
    this.gate = gate;
    this.maxNesting = maxNesting;
  }

  static boolean covers(String path) {
    return path.equals(PATH) || path.equals(PATH + "/");
  }

  /// Whether a request is for a WebSocket here, whose client may give the token later.
  static boolean isUpgrade(Exchange exchange) {
    return covers(exchange.path())
        && exchange.method().equals(HttpMethod.GET)
        && WebSocket.isUpgrade(exchange);
  }

  /// Sends a refusal as TinkerPop's server does, with the code that a WebSocket would have given.
  static void refuse(
      Exchange exchange, HttpResponseStatus status, Throwable cause, String message) {
    JsonObject reply = new JsonObject();
    reply.addProperty("message", message);
    reply.addProperty("code", Statuses.of(cause));
    if (Statuses.of(cause) == HttpResponseStatus.TOO_MANY_REQUESTS.code()) {
      exchange.setHeader(HttpHeaderNames.RETRY_AFTER, 1);
    }
    exchange.reply(status, Format.JSON, reply + "\n");
  }

  int connections() {
    Endpoint made = endpoint;
    return made == null ? 0 : made.connections();
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.POST);
  }

  @Override
  public boolean takesForms() {
    return false;
  }

  @Override
  public void admit(Exchange exchange) {
    gate.checkOrigin(exchange, "Gremlin");
  }

  @Override
  public void handle(Exchange exchange) {
    Protocol.refuseInference(exchange, "Gremlin");
    ServerOptions.Access access = gate.options().access();
    if (isUpgrade(exchange)) {
      endpoint()
          .upgrade(
              exchange,
              new Endpoint.Access(
                  gate.rights(exchange),
                  gate.hasToken(exchange),
                  access.privateReads(),
                  access.token() != null,
                  gate.isForwarded(exchange)));
    } else if (exchange.method().equals(HttpMethod.POST)) {
      new Post(
              endpoint(),
              exchange,
              contentType(exchange),
              jobs.workers().timeout(exchange),
              () -> gate.checkWrite(exchange),
              thrown -> Workers.fail(exchange, thrown))
          .start();
    } else {
      throw HttpException.badRequest(
          "Open a WebSocket here, or POST a traversal as {\"gremlin\": \"g.V().count()\"}");
    }
  }

  private static String contentType(Exchange exchange) {
    exchange.addHeader(HttpHeaderNames.VARY, "Accept");
    List<String> offered =
        Stream.concat(Stream.of(Format.JSON), Stream.of(Format.values()).map(Format::mediaType))
            .toList();
    // Negotiation ignores parameters, and so sees this one as part of a name.
    String best =
        Negotiation.best(
            Negotiation.accept(exchange).replaceAll("; *types=false", "+untyped"),
            offered.stream().map(type -> type.replace(";types=false", "+untyped")).toList());
    if (best == null) {
      throw new HttpException(
          HttpResponseStatus.NOT_ACCEPTABLE, "These results can be sent as " + Format.names());
    }
    return best.replace("+untyped", ";types=false");
  }

  private synchronized Endpoint endpoint() {
    Endpoint made = endpoint;
    if (made == null) {
      ServerOptions.Limits limits = gate.options().limits();
      made =
          new Endpoint(
              gremlin.get(),
              transactions,
              jobs,
              gate.forwarder(),
              new Endpoint.Settings(
                  limits.timeout(),
                  limits.queryMemory(),
                  Math.clamp(limits.maxQueryBytes(), 0, 1 << 30),
                  maxNesting,
                  limits.idleTimeout(),
                  limits.headerTimeout()));
      endpoint = made;
    }
    return made;
  }
}
