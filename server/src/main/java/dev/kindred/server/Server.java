package dev.kindred.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.kindred.engine.Database;
import dev.kindred.rpc.ClusterNode;
import dev.kindred.rpc.ClusterRole;
import dev.kindred.rpc.ClusterWriter;
import dev.kindred.server.forward.Upstream;
import dev.kindred.server.http.HttpServer;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.server.rehearsal.Rehearsal;
import dev.kindred.sparql.Sparql;
import dev.kindred.sparql.SparqlOptions;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/// An endpoint, which listens from when it is made until it is closed.
public final class Server implements AutoCloseable {
  /// How long the requests under way get to finish when the server stops.
  private static final Duration GRACE = Duration.ofSeconds(5);

  /// How much longer their replies get, of which some say that they were cancelled.
  private static final Duration LAST_WORDS = Duration.ofMillis(500);

  private final Sparql sparql;
  private final Logs logs;
  private final Workers workers;
  private final Site site;
  private final HttpServer http;
  private final String scheme;
  private final Rehearsal rehearsal;

  /// Serves a database, which stays the caller's to close.
  public Server(Sparql sparql, ServerOptions options) {
    this(sparql, options, null);
  }

  /// Serves a database as a node of a cluster, or as its writer, if it has such a role.
  public Server(Sparql given, ServerOptions options, @Nullable ClusterRole role) {
    this(given, options, role, role instanceof ClusterNode node ? NodeUpstream.of(node) : null);
  }

  /// As that, with writes sent on to the writer that `upstream` names, unless it is null.
  Server(
      Sparql given,
      ServerOptions options,
      @Nullable ClusterRole role,
      @Nullable Upstream upstream) {
    PublicUrl publicUrl = options.proxy().publicUrl();
    Sparql sparql = publicUrl == null ? given : basedAt(publicUrl, given);
    // Jena starts on first use, which must not be a client's first query.
    sparql.prepare("ASK {}");
    Database database = sparql.database();
    if (!options.access().readOnly()) {
      database.store().claim();
    } else if (!(role instanceof ClusterNode)) {
      database.store().follow();
    }
    SslContext tls = options.tls() == null ? null : readKeys(options.tls());
    this.scheme = tls == null ? "http" : "https";
    this.logs = new Logs(options.logs());
    this.workers = new Workers(options.limits(), logs::job);
    InetSocketAddress address = new InetSocketAddress(options.host(), options.port());
    boolean onLoopback = !address.isUnresolved() && address.getAddress().isLoopbackAddress();
    this.site = new Site(sparql, options, onLoopback, role, upstream, workers, logs);
    this.sparql = sparql;
    this.rehearsal = new Rehearsal(database, site::takeSignOfUse);
    this.http = new HttpServer(address, site.settings(tls));
    if (role instanceof ClusterNode node) {
      node.announce(url());
    } else if (role instanceof ClusterWriter writer) {
      writer.announce(http.address(), options.tls() == null ? "" : readCertificate(options.tls()));
    }
  }

  /// Starts a [Rehearsal], which takes some time or ends with the server. A node of a cluster
  /// cannot have one.
  public void rehearse(Duration time) {
    rehearsal.start(time, this::stage);
  }

  /// Waits for the rehearsal to end, and returns how many of its queries were answered.
  public long awaitRehearsal() {
    return rehearsal.await();
  }

  /// Connections that run the same code on the same threads as a user's, but with caches and counts
  /// of their own. They cannot write.
  private Rehearsal.Stage stage() {
    ServerOptions options = ServerOptions.onPort(0).with(ServerOptions.Access.READ_ONLY);
    Sparql own = new Sparql(sparql.database(), sparql.options());
    HttpServer.Settings settings =
        new Site(own, options, true, null, null, workers.unlisted(), new Logs(options.logs()))
            .settings(null);
    return () -> http.connect(settings);
  }

  /// The server's root URL, without a slash at the end.
  public String url() {
    InetSocketAddress address = http.address();
    String host = address.getAddress().isAnyLocalAddress() ? "localhost" : address.getHostString();
    return scheme
        + "://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + address.getPort();
  }

  /// Stops listening, lets the requests under way finish or cancels them, and waits for their work.
  @Override
  public void close() {
    http.stopListening();
    rehearsal.close();
    long start = System.nanoTime();
    workers.drain(GRACE);
    site.endTransactions();
    http.awaitReplies(GRACE.minusNanos(System.nanoTime() - start).plus(LAST_WORDS));
    http.close();
    workers.close();
    logs.close();
  }

  /// Resolves relative IRIs against the public URL, unless the caller has chosen a base.
  private static Sparql basedAt(PublicUrl url, Sparql sparql) {
    return sparql.options().base().equals(SparqlOptions.DEFAULTS.base())
        ? new Sparql(sparql.database(), sparql.options().withBase(url + "/"))
        : sparql;
  }

  private static String readCertificate(ServerOptions.Tls files) {
    try {
      return Files.readString(files.certificate(), ISO_8859_1);
    } catch (IOException e) {
      throw Disk.failure("read", files.certificate(), e);
    }
  }

  private static SslContext readKeys(ServerOptions.Tls files) {
    try {
      return SslContextBuilder.forServer(files.certificate().toFile(), files.key().toFile())
          .build();
    } catch (SSLException | IllegalArgumentException e) {
      throw new KindredException(
          "Cannot use "
              + files.certificate()
              + " and "
              + files.key()
              + " for TLS, which needs PEM certificates and an unencrypted PKCS #8 key. "
              + e.getMessage(),
          e);
    }
  }
}
