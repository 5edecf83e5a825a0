package dev.kindred.server;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;

/// Lists the requests that run or wait at `/queries`, and cancels one by DELETE of `/queries/ID`.
record JobsRoute(Workers workers, Gate gate) implements Route {
  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.DELETE);
  }

  @Override
  public void handle(Exchange exchange) {
    gate.checkOwner(exchange, "Listing or cancelling queries");
    if (exchange.method().equals(HttpMethod.DELETE)) {
      workers.jobs().stream()
          .filter(job -> exchange.path().equals("/queries/" + job.id))
          .findFirst()
          .orElseThrow(
              () ->
                  new HttpException(
                      HttpResponseStatus.NOT_FOUND, "No query is running at " + exchange.path()))
          .control
          .cancel();
      exchange.replyEmpty(HttpResponseStatus.NO_CONTENT);
      return;
    }
    JsonArray all = new JsonArray();
    for (Job job : workers.jobs()) {
      JsonObject entry = new JsonObject();
      entry.addProperty("id", job.id);
      entry.addProperty("state", job.running ? "running" : "waiting");
      entry.addProperty("seconds", job.age().toMillis() / 1e3);
      entry.addProperty("route", job.route);
      entry.addProperty("text", job.excerpt());
      all.add(entry);
    }
    exchange.reply(HttpResponseStatus.OK, "application/json", all + "\n");
  }
}
