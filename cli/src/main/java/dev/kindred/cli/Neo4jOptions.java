package dev.kindred.cli;

import dev.kindred.cypher.JsonParameters;
import dev.kindred.neo4j.Rewriter;
import dev.kindred.neo4j.bolt.Connection;
import dev.kindred.neo4j.plan.Trust;
import dev.kindred.neo4j.statistics.StatisticsFile;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/// The flags of the commands that talk to Neo4j.
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Neo4jOptions {
  @Parameters(index = "0", paramLabel = "BOLT_URL", description = "Such as bolt://localhost:7687.")
  private String url;

  @Option(
      names = "--statistics",
      required = true,
      paramLabel = "F",
      description = "The file of the database's statistics.")
  Path statistics;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "Who logs in (NEO4J_USERNAME, or neo4j).")
  private @Nullable String user;

  @Option(
      names = "--password-file",
      paramLabel = "F",
      description = "A file whose first line is the password (else NEO4J_PASSWORD, or none).")
  private @Nullable Path passwordFile;

  /// Known only so that the refusal does not repeat it, as that of an unknown flag would.
  @Option(
      names = {"--password", "-p"},
      hidden = true)
  private @Nullable String password;

  @Option(names = "--database", paramLabel = "NAME", description = "The database (the user's own).")
  private @Nullable String database;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description = "The longest that a query (Neo4j's limit), or all of analyze (300), may take.")
  @Nullable Duration timeout;

  @Nullable Duration queryTimeout() {
    return timeout == null || timeout.isZero() ? null : timeout;
  }

  Connection connect(Subcommand command) throws IOException {
    command.require(
        password == null,
        "A password cannot be an argument, which others can see. Use --password-file or NEO4J_PASSWORD");
    String secret = System.getenv("NEO4J_PASSWORD");
    if (passwordFile != null) {
      secret =
          TextSource.decode(Files.readAllBytes(passwordFile), passwordFile)
              .lines()
              .findFirst()
              .orElse("");
      if (secret.isEmpty()) {
        throw new KindredException(passwordFile + " has no password in its first line");
      }
    }
    command.require(
        user == null || secret != null, "--user needs --password-file or NEO4J_PASSWORD");
    String name =
        user != null ? user : Objects.requireNonNullElse(System.getenv("NEO4J_USERNAME"), "neo4j");
    return new Connection(url, name, secret, database);
  }

  /// The flags of those that rewrite.
  static final class Planning {
    @Option(
        names = "--parameters",
        paramLabel = "JSON",
        description = "Cypher's parameters, as one JSON object.")
    private String parameters = "{}";

    @Option(
        names = "--unchanged",
        description =
            "The data has not changed since analyze, so the statistics may be taken as proof.")
    private boolean unchanged;

    @Option(
        names = "--keep-labels",
        description = "Check every label, even one that Neo4j's own counts show to be implied.")
    private boolean keepLabels;

    Map<String, @Nullable Object> parameters() {
      return JsonParameters.parse(parameters, "--parameters");
    }

    Rewriter rewriter(Subcommand command, Neo4jOptions server) {
      command.require(!(unchanged && keepLabels), "Give either --unchanged or --keep-labels");
      return new Rewriter(
          StatisticsFile.read(server.statistics),
          unchanged ? Trust.UNCHANGED : keepLabels ? Trust.NONE : Trust.CONFIRMED);
    }
  }
}
