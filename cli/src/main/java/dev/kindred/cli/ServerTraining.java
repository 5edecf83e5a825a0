package dev.kindred.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.datasets.LubmGenerator;
import dev.kindred.datasets.MessyGenerator;
import dev.kindred.datasets.WatDivGenerator;
import dev.kindred.engine.Database;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.store.BulkLoad;
import dev.kindred.store.KindredException;
import dev.kindred.store.LoadOptions;
import dev.kindred.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// Runs a server on generated data, so that the launcher can keep its classes and the compiler's
/// profiles for the servers to come.
final class ServerTraining {
  private static final int UNIVERSITIES = 5;
  private static final int WRITES = 300;
  private static final String CYPHER =
      """
      {"statement": "MATCH (a:Lecturer {emailAddress: $mail})-[:worksFor]->(b) WHERE a.researchInterest <> 'NUMBER' RETURN a.researchInterest, count(b) ORDER BY a.researchInterest LIMIT 3",
       "parameters": {"mail": "Lecturer0@Department0.University0.edu"}}""";

  private ServerTraining() {}

  /// Makes the store to train on. That must happen in another process, since the compiler would
  /// otherwise prepare the code that reads files for the loader's kinds of memory too.
  static void generate(Path folder) {
    try (Store store = Store.openOrCreate(folder);
        BulkLoad load = store.beginLoad(LoadOptions.defaults().withSync(false))) {
      // Loops must run long enough here to be compiled fully.
      new LubmGenerator().generate(UNIVERSITIES, 0, load.newSink());
      new WatDivGenerator().generate(1, 0, load.newSink());
      new MessyGenerator().generate(1, 0, load.newSink());
      load.commit();
    }
  }

  /// Serves a store that [#generate] has made, and changes it.
  static void run(Path folder, Duration time) throws IOException {
    try (Database database = Database.open(Store.open(folder));
        Server server =
            new Server(new Sparql(database, SparqlOptions.DEFAULTS), ServerOptions.onPort(0))) {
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
