package dev.kindred.neo4j.bolt;

import dev.kindred.cypher.Results;
import dev.kindred.store.KindredException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.exceptions.SecurityException;
import org.neo4j.driver.summary.QueryType;

/// One database of a Neo4j server. Every failure is a [KindredException].
public final class Connection implements AutoCloseable {
  private static final int CONNECT_SECONDS = 10;

  private final String url;
  private final @Nullable String database;
  private final Driver driver;

  /// The server was reached, and refused or ended a statement.
  public static final class RefusedException extends KindredException {
    private static final long serialVersionUID = 1;

    private final boolean timedOut;

    private RefusedException(Neo4jException cause) {
      super("Neo4j: " + cause.getMessage(), cause);
      timedOut = String.valueOf(cause.code()).contains("TimedOut");
    }

    public boolean timedOut() {
      return timedOut;
    }
  }

  /// Connects to a database, or for null to the user's own. With no password it does not log in.
  public Connection(String url, String user, @Nullable String password, @Nullable String database) {
    if (url.contains("@")) {
      throw new KindredException("The URL cannot hold a user or a password");
    }
    if (!url.matches("(?i)(bolt|neo4j)(\\+s|\\+ssc)?://.+")) {
      throw new KindredException("'" + url + "' is not a Bolt URL, such as bolt://localhost:7687");
    }
    this.url = url;
    this.database = database;
    try {
      driver =
          GraphDatabase.driver(
              url,
              password == null ? AuthTokens.none() : AuthTokens.basic(user, password),
              config());
    } catch (IllegalArgumentException | Neo4jException e) {
      throw new KindredException("'" + url + "' is not a Bolt URL: " + e.getMessage(), e);
    }
    try {
      driver.verifyConnectivity();
    } catch (Neo4jException e) {
      driver.close();
      throw unusable(e);
    }
  }

  @SuppressWarnings("deprecation") // Nothing else silences one driver and not the whole JVM.
  private static Config config() {
    return Config.builder()
        .withTelemetryDisabled(true)
        .withLogging(org.neo4j.driver.Logging.none())
        .withEventLoopThreads(1)
        .withConnectionTimeout(CONNECT_SECONDS, TimeUnit.SECONDS)
        .build();
  }

  /// Runs a statement in a transaction that may only read, and that is never committed.
  public void read(
      String statement,
      Map<String, @Nullable Object> parameters,
      @Nullable Duration timeout,
      Consumer<List<@Nullable Object>> rows) {
    inSession(
        AccessMode.READ,
        session -> {
          try (Transaction transaction = session.beginTransaction(limitedTo(timeout))) {
            Result result = transaction.run(statement, parameters);
            while (result.hasNext()) {
              rows.accept(Replies.row(result.next()));
            }
            return result.consume();
          }
        });
  }

  /// Has a statement planned and not run, and says whether it would only read.
  public boolean check(String statement, Map<String, @Nullable Object> parameters) {
    return inSession(
        AccessMode.READ,
        session ->
            session.run("EXPLAIN " + statement, parameters).consume().queryType()
                == QueryType.READ_ONLY);
  }

  /// Runs any statement as its own transaction.
  public void run(
      String statement,
      Map<String, @Nullable Object> parameters,
      @Nullable Duration timeout,
      boolean onlyReads,
      Results results) {
    results.finish(
        inSession(
            onlyReads ? AccessMode.READ : AccessMode.WRITE,
            session -> {
              Result result = session.run(statement, parameters, limitedTo(timeout));
              results.start(result.keys());
              while (result.hasNext()) {
                results.row(Replies.row(result.next()));
              }
              return Replies.summary(result.consume());
            }));
  }

  private static TransactionConfig limitedTo(@Nullable Duration timeout) {
    return timeout == null
        ? TransactionConfig.empty()
        : TransactionConfig.builder()
            .withTimeout(Duration.ofMillis(Math.max(1, timeout.toMillis())))
            .build();
  }

  private <T> T inSession(AccessMode mode, Function<Session, T> work) {
    SessionConfig.Builder config = SessionConfig.builder().withDefaultAccessMode(mode);
    if (database != null && !database.isEmpty()) {
      config.withDatabase(database);
    }
    try (Session session = driver.session(config.build())) {
      return work.apply(session);
    } catch (Neo4jException e) {
      String code = String.valueOf(e.code());
      throw code.startsWith("Neo.")
              && !code.contains(".Database.")
              && !code.endsWith("Unauthorized")
          ? new RefusedException(e)
          : unusable(e);
    }
  }

  private KindredException unusable(Neo4jException failure) {
    return new KindredException(
        failure instanceof SecurityException
                && String.valueOf(failure.code()).endsWith("Unauthorized")
            ? url + " refused the user or the password. See --user and --password-file"
            : "Cannot use " + url + ": " + failure.getMessage(),
        failure);
  }

  @Override
  public void close() {
    driver.close();
  }
}
