package dev.kindred.neo4j;

import dev.kindred.cypher.Results;
import dev.kindred.cypher.Summary;
import dev.kindred.engine.Database;
import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.statistics.Analyzer;
import dev.kindred.neo4j.statistics.Statistics;
import dev.kindred.server.Server;
import dev.kindred.server.ServerOptions;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.store.Store;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;

/// A database behind Bolt: Kindred's own, or the Neo4j that `-Dkindred.neo4j=BOLT_URL` names, whose
/// data is deleted.
final class Backend implements AutoCloseable {
  static final String NEO4J = System.getProperty("kindred.neo4j");

  private final Database database;
  private final Server server;
  final Connection connection;

  Backend(Path folder) {
    database = NEO4J == null ? Database.open(Store.openOrCreate(folder)) : null;
    server =
        NEO4J == null
            ? new Server(new Sparql(database, SparqlOptions.DEFAULTS), ServerOptions.onPort(0))
            : null;
    String url = NEO4J == null ? "bolt://127.0.0.1:" + URI.create(server.url()).getPort() : NEO4J;
    connection = new Connection(url, "neo4j", null, null);
  }

  /// Replaces the data with what some statements make.
  void fill(String... statements) {
    run("MATCH (n) DETACH DELETE n");
    Stream.of(statements).forEach(this::run);
  }

  Statistics analyze() {
    return analyze(Analyzer.DEFAULT_LIMIT);
  }

  Statistics analyze(int limit) {
    return Analyzer.analyze(connection, limit, Duration.ofMinutes(5), Assertions::fail);
  }

  /// The columns, and then the rows in the order of their text.
  List<String> run(String statement) {
    List<String> lines = inOrder(statement);
    Collections.sort(lines.subList(1, lines.size()));
    return lines;
  }

  List<String> inOrder(String statement) {
    List<String> lines = new ArrayList<>();
    connection.run(
        statement,
        Map.of("one", 1L, "some", List.of(0L, 2L)),
        null,
        false,
        new Results() {
          @Override
          public void start(List<String> columns) {
            lines.add(columns.toString());
          }

          @Override
          public void row(List<Object> values) {
            lines.add(values.toString());
          }

          @Override
          public void finish(Summary summary) {}
        });
    return lines;
  }

  @Override
  public void close() {
    connection.close();
    if (server != null) {
      server.close();
      database.close();
    }
  }
}
