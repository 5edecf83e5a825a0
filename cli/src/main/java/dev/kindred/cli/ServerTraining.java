package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.datasets.MessyGenerator;
import dev.kindred.datasets.WatDivGenerator;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// Runs a server on generated data, so that the launcher can keep its classes and the compiler's
/// profiles for the servers to come.
final class ServerTraining {
  private static final int WRITES = 300;
  private static final String CYPHER =
      """
      {"statement": "MATCH (a:Lecturer {name: $name})-[:worksFor]->(b) WHERE a.name <> 'NUMBER' RETURN a.name, count(b) ORDER BY a.name LIMIT 3",
       "parameters": {"name": "Lecturer0"}}""";

  private ServerTraining() {}

  static void run(Duration time) throws IOException {
    try (OpenStore opened =
            OpenStore.generated(
                (scale, seed, sink) -> {
                  new LubmGenerator().generate(scale, seed, sink);
                  new WatDivGenerator().generate(scale, seed, sink);
                  new MessyGenerator().generate(scale, seed, sink);
                },
                1);
        Server server = new Server(opened.sparql(), ServerOptions.onPort(0))) {
      server.rehearse(time);
      if (server.awaitRehearsal() == 0) {
        throw new KindredException("No query of the rehearsal was answered");
      }
      for (int number = 0; number < WRITES; number++) {
        send(
            server.url() + "/update",
            "application/sparql-update",
            "INSERT DATA { <urn:new:%d> a <urn:Thing> ; <urn:size> %<d }".formatted(number));
        send(
            server.url() + "/query",
            "application/sparql-query",
            "SELECT * { ?x a <urn:Thing> ; <urn:size> 7 }");
        if (number % 10 == 0) {
          send(
              server.url() + "/db/kindred/query/v2",
              "application/json",
              CYPHER.replace("NUMBER", "" + number));
          send(server.url() + "/health", "", null);
        }
      }
    }
  }

  private static void send(String url, String type, @Nullable String body) throws IOException {
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
    if (body != null) {
      connection.setRequestProperty("Content-Type", type);
      connection.setDoOutput(true);
      connection.getOutputStream().write(body.getBytes(UTF_8));
    }
    try (InputStream reply = connection.getInputStream()) {
      reply.transferTo(OutputStream.nullOutputStream());
    }
  }
}
