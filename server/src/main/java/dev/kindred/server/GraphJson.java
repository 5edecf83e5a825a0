package dev.kindred.server;

import com.google.gson.Gson;
import dev.kindred.engine.Database;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.http.Exchange;
import dev.kindred.store.Snapshot;
import dev.kindred.store.graph.Graph;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.function.BiFunction;

/// Answers a request with the JSON of what is read from the present graph, on a worker thread and
/// under a query's limits.
record GraphJson(Database database, Workers workers) {
  void answer(Exchange exchange, BiFunction<Graph, QueryControl, Object> reading) {
    workers.submit(
        exchange,
        workers.timeout(exchange),
        "",
        job -> {
          try (Snapshot snapshot = database.snapshot()) {
            Object found = reading.apply(snapshot.graph(), job.control);
            exchange.reply(HttpResponseStatus.OK, "application/json", new Gson().toJson(found));
          }
        });
  }
}
