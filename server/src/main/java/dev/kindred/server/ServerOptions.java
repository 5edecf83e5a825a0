package dev.kindred.server;

import dev.kindred.engine.QueryControl;
import dev.kindred.server.http.PublicUrl;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Where a server listens, its limits, who may use it, and what it logs.
///
/// @param port zero for any free one
/// @param tls the files for TLS, or null to speak plain HTTP
/// @param files the folder that LOAD CSV may read, or null for none
public record ServerOptions(
    String host,
    int port,
    @Nullable Tls tls,
    Limits limits,
    Access access,
    Logs logs,
    Proxy proxy,
    @Nullable Path files,
    Transactions transactions) {
  public static final int DEFAULT_PORT = 7878;

  /// The options of a server with no proxy in front of it.
  public ServerOptions(
      String host, int port, @Nullable Tls tls, Limits limits, Access access, Logs logs) {
    this(host, port, tls, limits, access, logs, Proxy.NONE);
  }

  /// The options of a server whose statements may read no file.
  public ServerOptions(
      String host,
      int port,
      @Nullable Tls tls,
      Limits limits,
      Access access,
      Logs logs,
      Proxy proxy) {
    this(host, port, tls, limits, access, logs, proxy, null, Transactions.DEFAULTS);
  }

  /// A certificate chain and its PKCS #8 key, in PEM.
  public record Tls(Path certificate, Path key) {}

  /// How much a request may take.
  ///
  /// @param timeout the longest that a query may take, waiting included, or null for no limit
  /// @param queryMemory the most bytes that one query may hold
  /// @param maxWaiting the most queries that may wait for a thread
  /// @param idleTimeout how long a client may neither send nor read when it is its turn to
  /// @param headerTimeout how long a request's headers may take to arrive
  public record Limits(
      @Nullable Duration timeout,
      long queryMemory,
      long maxQueryBytes,
      int maxWaiting,
      Duration idleTimeout,
      Duration headerTimeout) {
    public static Limits defaults() {
      return new Limits(
          Duration.ofSeconds(60),
          QueryControl.defaultMemoryLimit(),
          16 << 20,
          1024,
          Duration.ofSeconds(60),
          Duration.ofSeconds(10));
    }

    public Limits withQueries(@Nullable Duration longest, long memory) {
      return new Limits(longest, memory, maxQueryBytes, maxWaiting, idleTimeout, headerTimeout);
    }

    public Limits withRequests(long bytes, int waiting) {
      return new Limits(timeout, queryMemory, bytes, waiting, idleTimeout, headerTimeout);
    }

    public Limits withConnections(Duration idle, Duration header) {
      return new Limits(timeout, queryMemory, maxQueryBytes, maxWaiting, idle, header);
    }
  }

  /// Who may do what.
  ///
  /// @param token the bearer token that writes need, or null to take them on loopback only
  /// @param privateReads whether reads need the token too
  /// @param origins the sites whose pages may read replies, or `*`
  /// @param hosts the names that requests may be addressed to, beside addresses and `localhost`
  public record Access(
      boolean readOnly,
      @Nullable String token,
      boolean privateReads,
      List<String> origins,
      List<String> hosts) {
    public static final Access DEFAULTS = new Access(false, null, false, List.of(), List.of());
    public static final Access READ_ONLY = new Access(true, null, false, List.of(), List.of());

    /// Leaves the token out, so that it cannot reach a log.
    @Override
    public String toString() {
      return "Access[readOnly=" + readOnly + "]";
    }
  }

  /// The files that logs are added to, each null for no log or `-` for standard error.
  ///
  /// @param slow how long a query takes to count as slow
  public record Logs(@Nullable Path requests, @Nullable Path slowQueries, Duration slow) {
    public static final Logs NONE = new Logs(null, null, Duration.ofSeconds(1));
  }

  /// The reverse proxy in front of the server.
  ///
  /// @param publicUrl where users reach the server, or null
  /// @param mayWrite whether a server on loopback that has no token leaves it to the proxy to
  ///   decide who may write
  public record Proxy(@Nullable PublicUrl publicUrl, boolean mayWrite) {
    public static final Proxy NONE = new Proxy(null, false);
  }

  /// How long a transaction that stays open between requests may go unused.
  ///
  /// @param idleWriter the limit for one that has written, once another writer waits for it
  public record Transactions(Duration idle, Duration idleWriter) {
    public static final Transactions DEFAULTS =
        new Transactions(Duration.ofSeconds(60), Duration.ofSeconds(5));
  }

  /// The defaults, on a loopback port.
  public static ServerOptions onPort(int port) {
    return new ServerOptions(
        "127.0.0.1", port, null, Limits.defaults(), Access.DEFAULTS, Logs.NONE);
  }

  public ServerOptions with(Limits other) {
    return new ServerOptions(host, port, tls, other, access, logs, proxy, files, transactions);
  }

  public ServerOptions with(Access other) {
    return new ServerOptions(host, port, tls, limits, other, logs, proxy, files, transactions);
  }

  public ServerOptions with(Logs other) {
    return new ServerOptions(host, port, tls, limits, access, other, proxy, files, transactions);
  }

  public ServerOptions with(Proxy other) {
    return new ServerOptions(host, port, tls, limits, access, logs, other, files, transactions);
  }

  public ServerOptions with(Transactions other) {
    return new ServerOptions(host, port, tls, limits, access, logs, proxy, files, other);
  }

  public ServerOptions withFiles(@Nullable Path folder) {
    return new ServerOptions(host, port, tls, limits, access, logs, proxy, folder, transactions);
  }
}
