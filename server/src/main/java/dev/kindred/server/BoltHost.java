package dev.kindred.server;

import dev.kindred.cypher.CypherQuery;
import dev.kindred.engine.QueryControl;
import dev.kindred.server.bolt.Host;
import dev.kindred.server.neo4j.StatusCodes;
import dev.kindred.server.socket.Jobs;
import java.util.function.Consumer;

/// Gives Bolt the workers and the short path that HTTP has.
record BoltHost(Jobs jobs, ShortPath shortPath) implements Host {
  @Override
  public Attempt tryBriefly(CypherQuery.Planned read, Consumer<QueryControl> run) {
    if (!shortPath.isWorthTrying(read.statement(), read.predictedNanos())) {
      return Attempt.NOT_TRIED;
    }
    return shortPath.attempt(ShortPath.TIMEOUT, read.borrowsPlan() ? null : read.statement(), run)
        ? Attempt.ANSWERED
        : Attempt.FAILED;
  }

  /// The nearest status of HTTP.
  static int status(Throwable failure) {
    String code = StatusCodes.of(failure);
    return switch (code) {
      case StatusCodes.UNAUTHORIZED -> 401;
      case StatusCodes.FORBIDDEN -> 403;
      case StatusCodes.DATABASE_NOT_FOUND -> 404;
      case StatusCodes.TIMED_OUT, StatusCodes.TIMED_OUT_AS_ASKED -> 503;
      default -> code.startsWith("Neo.Client") ? 400 : code.startsWith("Neo.Transient") ? 503 : 500;
    };
  }
}
