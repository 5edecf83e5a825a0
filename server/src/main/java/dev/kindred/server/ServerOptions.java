package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/// Where a server listens, and its limits.
///
/// @param port zero for any free one
/// @param timeout the longest that a query may take, waiting included, or null for no limit
/// @param queryMemory the most bytes that one query may hold
/// @param maxWaiting the most queries that may wait for a thread
/// @param token the bearer token that writes need, or null to take them from loopback only
public record ServerOptions(
    String host,
    int port,
    @Nullable Duration timeout,
    long queryMemory,
    long maxQueryBytes,
    int maxWaiting,
    boolean readOnly,
    @Nullable String token) {
  public static final int DEFAULT_PORT = 7878;
  public static final int DEFAULT_MAX_WAITING = 1024;
  public static final long DEFAULT_MAX_QUERY_BYTES = 16 << 20;

  /// The default limits, on a loopback port.
  public static ServerOptions onPort(int port) {
    return new ServerOptions(
        "127.0.0.1",
        port,
        Duration.ofSeconds(60),
        QueryControl.defaultMemoryLimit(),
        DEFAULT_MAX_QUERY_BYTES,
        DEFAULT_MAX_WAITING,
        false,
        null);
  }

  /// Leaves the token out, so that it cannot reach a log.
  @Override
  public String toString() {
    return "ServerOptions[" + host + ":" + port + "]";
  }
}
