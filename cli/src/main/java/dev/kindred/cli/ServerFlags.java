package dev.kindred.cli;

import dev.kindred.server.ServerOptions;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/// The flags of the commands that listen for HTTP.
final class ServerFlags {
  private final ServerOptions.Limits usual = ServerOptions.Limits.defaults();

  @Option(
      names = "--port",
      paramLabel = "N",
      converter = Units.Port.class,
      description = "The port; 0 for any free one (7878).")
  private int port = ServerOptions.DEFAULT_PORT;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on (127.0.0.1).")
  private String host = "127.0.0.1";

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A name that requests may be addressed to, or *. May be repeated.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--public-url",
      paramLabel = "URL",
      converter = Url.class,
      description = "Where users reach the server through a proxy, such as https://example.org/kg.")
  private @Nullable PublicUrl publicUrl;

  @Option(
      names = "--allow-proxy-writes",
      description =
          "With no token, let everyone whom a proxy on this machine lets in write, and list and cancel queries.")
  private boolean proxyWrites;

  @Option(
      names = "--token-file",
      paramLabel = "F",
      description =
          "A file with the bearer token that writes need, which is also a cluster's secret.")
  private @Nullable Path tokenFile;

  @Option(names = "--private", description = "Make reads need the token too.")
  private boolean privateReads;

  @Option(
      names = "--cors",
      paramLabel = "ORIGIN",
      description = "A site whose pages may read replies, or *. May be repeated.")
  private List<String> origins = new ArrayList<>();

  @Option(
      names = "--tls-certificate",
      paramLabel = "F",
      description = "Speak TLS, with this PEM certificate chain.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "F",
      description = "The certificate's key, as PKCS #8 in PEM.")
  private @Nullable Path key;

  @Option(
      names = "--max-query-size",
      paramLabel = "SIZE",
      converter = Units.Size.class,
      description = "The longest query or update (16m).")
  private long maxQueryBytes = usual.maxQueryBytes();

  @Option(
      names = "--max-waiting",
      paramLabel = "N",
      description = "The most queries that may wait for a thread (1024).")
  private int maxWaiting = usual.maxWaiting();

  @Option(
      names = "--idle-timeout",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description = "How long a client may neither send nor read (60).")
  private Duration idleTimeout = usual.idleTimeout();

  @Option(
      names = "--header-timeout",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description = "How long a request's headers may take (10).")
  private Duration headerTimeout = usual.headerTimeout();

  @Option(
      names = "--idle-transaction",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description = "How long an open Cypher or Gremlin transaction may go unused (60).")
  private Duration idleTransaction = ServerOptions.Transactions.DEFAULTS.idle();

  @Option(
      names = "--idle-writer",
      paramLabel = "SECONDS",
      converter = Units.Seconds.class,
      description = "The same for one that has written, once another writer waits for it (5).")
  private Duration idleWriter = ServerOptions.Transactions.DEFAULTS.idleWriter();

  @Option(
      names = "--request-log",
      paramLabel = "F",
      description = "Add a line for each request to a file, or to standard error for '-'.")
  private @Nullable Path requestLog;

  @Option(
      names = "--slow-log",
      paramLabel = "F",
      description = "The same for each slow query, with its plan.")
  private @Nullable Path slowLog;

  @Option(
      names = "--slow-seconds",
      paramLabel = "N",
      converter = Units.Seconds.class,
      description = "How long a slow query takes (1).")
  private Duration slow = ServerOptions.Logs.NONE.slow();

  ServerOptions options(Subcommand command, QueryOptions queries, boolean readOnly)
      throws IOException {
    command.require(maxWaiting >= 0, "--max-waiting cannot be negative");
    command.require(
        idleTimeout.isPositive() && headerTimeout.isPositive(),
        "--idle-timeout and --header-timeout cannot be 0");
    command.require(
        idleTransaction.isPositive() && idleWriter.isPositive(),
        "--idle-transaction and --idle-writer cannot be 0");
    command.require(tokenFile != null || !privateReads, "--private needs --token-file");
    command.require(
        !proxyWrites || tokenFile == null, "Give either --token-file or --allow-proxy-writes");
    command.require(
        !proxyWrites || InetAddress.getByName(host).isLoopbackAddress(),
        "--allow-proxy-writes needs a loopback --host, so that nobody can go around the proxy");
    command.require(
        (certificate == null) == (key == null), "Give both --tls-certificate and --tls-key");
    command.require(
        origins.stream().allMatch(origin -> origin.matches("\\*|\\w+://[^/\\s]+/?")),
        "--cors takes an origin such as https://example.org, or *");
    return new ServerOptions(
        host,
        port,
        certificate == null || key == null ? null : new ServerOptions.Tls(certificate, key),
        new ServerOptions.Limits(
            queries.timeout(usual.timeout()),
            queries.memory(),
            Math.min(1 << 30, maxQueryBytes),
            maxWaiting,
            idleTimeout,
            headerTimeout),
        new ServerOptions.Access(
            readOnly,
            tokenFile == null ? null : readToken(tokenFile),
            privateReads,
            origins,
            hosts),
        new ServerOptions.Logs(requestLog, slowLog, slow),
        new ServerOptions.Proxy(publicUrl, proxyWrites),
        queries.files(),
        new ServerOptions.Transactions(idleTransaction, idleWriter));
  }

  static final class Url implements ITypeConverter<PublicUrl> {
    @Override
    public PublicUrl convert(String text) {
      try {
        return PublicUrl.parse(text);
      } catch (KindredException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  static String readToken(Path file) throws IOException {
    String token = TextSource.decode(Files.readAllBytes(file), file).strip();
    if (!token.matches("[!-~]+")) {
      throw new KindredException(file + " must hold one token, of ASCII characters without spaces");
    }
    return token;
  }
}
