package dev.kindred.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.neo4j.driver.AuthToken;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.exceptions.Neo4jException;

/// Neo4j's Java driver, pointed at a server that a test has started.
final class Drivers {
  /// Held here, since a logger that is collected forgets its level.
  private static final Logger LOG = Logger.getLogger("org.neo4j");

  static {
    LOG.setLevel(Level.OFF);
  }

  private Drivers() {}

  static Driver open(Server server) {
    return open("bolt", server, AuthTokens.none());
  }

  static Driver open(String scheme, Server server, AuthToken auth) {
    return GraphDatabase.driver(
        scheme + "://127.0.0.1:" + URI.create(server.url()).getPort(),
        auth,
        Config.builder()
            .withTelemetryDisabled(true)
            .withEventLoopThreads(1)
            .withMaxTransactionRetryTime(0, TimeUnit.SECONDS)
            .build());
  }

  /// The first value of a statement's only row.
  static Object one(Driver driver, String text) {
    return driver.executableQuery(text).execute().records().getFirst().get(0).asObject();
  }

  static void assertFails(ThrowingCallable call, String code, String words) {
    assertThatThrownBy(call)
        .hasMessageContaining(words)
        .extracting(thrown -> ((Neo4jException) thrown).code())
        .isEqualTo("Neo." + code);
  }
}
