package dev.kindred.server;

import dev.kindred.rpc.ClusterNode;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Shows the cluster at `/cluster`, and takes the requests of `kindred publish`, of a writer and of
/// `kindred profile`.
record ClusterRoute(ClusterNode node, Workers workers, Gate gate) implements Route {
  private static final String FORGET = "DELETE /cluster/members/";
  private static final Pattern STEP =
      Pattern.compile(
          "(?<method>\\w+) /cluster/(?<generation>\\d{1,14})(?:/(?<part>catalog|check|\\d{1,5}))?");

  @Override
  public List<HttpMethod> methods() {
    return List.of(
        HttpMethod.GET, HttpMethod.HEAD, HttpMethod.PUT, HttpMethod.POST, HttpMethod.DELETE);
  }

  @Override
  public boolean takesUploads() {
    return true;
  }

  @Override
  public void admit(Exchange exchange) {
    gate.checkOwner(exchange, "Seeing or changing the cluster");
  }

  @Override
  public void handle(Exchange exchange) {
    String request = exchange.method() + " " + exchange.path();
    workers.submit(
        exchange,
        null,
        request,
        job -> {
          switch (request) {
            case "GET /cluster", "HEAD /cluster" ->
                exchange.reply(
                    HttpResponseStatus.OK, "application/json", node.report().toJson() + "\n");
            case "POST /cluster/profile" ->
                exchange.reply(
                    HttpResponseStatus.OK,
                    "text/plain; charset=utf-8",
                    node.profile(
                        Objects.requireNonNullElse(
                            workers.timeout(exchange), Duration.ofSeconds(8)),
                        job.control));
            default -> {
              if (request.startsWith(FORGET)) {
                node.forget(QueryStringDecoder.decodeComponent(request.substring(FORGET.length())));
              } else {
                publish(STEP.matcher(request), exchange);
              }
              exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
            }
          }
        });
  }

  private void publish(Matcher step, Exchange exchange) throws IOException {
    String kind =
        !step.matches()
            ? ""
            : step.group("method")
                + (step.group("part") == null
                    ? ""
                    : " " + step.group("part").replaceFirst("\\d+", "partition"));
    long generation = kind.isEmpty() ? 0 : Long.parseLong(step.group("generation"));
    switch (kind) {
      case "PUT catalog" ->
          node.publishing()
              .putCatalog(generation, exchange.parameters().has("writer"), exchange.openBody());
      case "POST check" -> node.publishing().check(generation);
      case "PUT partition" ->
          node.publishing()
              .putPartition(generation, Integer.parseInt(step.group("part")), exchange.openBody());
      case "POST" -> node.publishing().commit(generation);
      case "DELETE" -> node.publishing().abandon(generation);
      default ->
          throw new HttpException(
              HttpResponseStatus.NOT_FOUND,
              "There is nothing to " + exchange.method() + " at " + exchange.path());
    }
  }
}
