package dev.kindred.server;

import com.google.gson.Gson;
import dev.kindred.engine.Database;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import dev.kindred.store.Snapshot;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.List;

/// Gives the console's search box what a [LabelSearch] finds for the parameter `words`.
record FindRoute(Database database, Workers workers) implements Route {
  private static final int MAX_CHARACTERS = 200;

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST);
  }

  @Override
  public void handle(Exchange exchange) {
    String words = exchange.parameters().single("words");
    if (words == null || words.length() > MAX_CHARACTERS) {
      throw HttpException.badRequest(
          "The parameter 'words' takes a text of up to " + MAX_CHARACTERS + " characters");
    }
    workers.submit(
        exchange,
        workers.timeout(exchange),
        "",
        job -> {
          try (Snapshot snapshot = database.snapshot()) {
            LabelSearch.Found found = new LabelSearch(snapshot.graph(), words, job.control).run();
            exchange.reply(HttpResponseStatus.OK, "application/json", new Gson().toJson(found));
          }
        });
  }
}
