package dev.kindred.rpc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.gson.JsonParseException;
import dev.kindred.rpc.wire.UnavailableException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;

/// A node of a cluster, reached over HTTP with the cluster's secret.
public final class ClusterClient implements Publisher.Target {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  /// The slowest that a file is expected to travel, in bytes a millisecond.
  private static final long SLOWEST = 1000;

  private final String root;
  private final boolean commits;
  private final Duration patience;
  private final String secret;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(5))
          .build();

  public ClusterClient(String url, String secret) {
    this(url, secret, true, PATIENCE);
  }

  /// A writer's client. It soon gives up on a node, and only has a generation checked at its end,
  /// since the writer switches to it by itself.
  static ClusterClient ofWriter(String url, String secret) {
    return new ClusterClient(url, secret, false, Duration.ofSeconds(8));
  }

  private ClusterClient(String url, String secret, boolean commits, Duration patience) {
    if (!url.matches("https?://[-\\w.:\\[\\]]+(/[-\\w./]*)?")) {
      throw new KindredException(
          "'" + url + "' is not the URL of a node, such as http://127.0.0.1:7878");
    }
    this.root = url.replaceFirst("(/sparql)?/?$", "");
    this.secret = secret;
    this.commits = commits;
    this.patience = patience;
  }

  @Override
  public Report report() throws IOException {
    try {
      return Report.parse(send("GET", "", HttpRequest.BodyPublishers.noBody()));
    } catch (JsonParseException e) {
      throw new KindredException(root + " is not a node of a cluster", e);
    }
  }

  public String profile(Duration time) throws IOException {
    return send(
        "POST",
        "/profile?timeout=" + BigDecimal.valueOf(time.toMillis(), 3),
        HttpRequest.BodyPublishers.noBody());
  }

  @Override
  public void putCatalog(long generation, Path file) throws IOException {
    send(
        "PUT",
        "/" + generation + "/catalog" + (commits ? "" : "?writer=true"),
        HttpRequest.BodyPublishers.ofFile(file));
  }

  @Override
  public void putPartition(long generation, int partition, Path file) throws IOException {
    send("PUT", "/" + generation + "/" + partition, HttpRequest.BodyPublishers.ofFile(file));
  }

  @Override
  public void commit(long generation) throws IOException {
    send("POST", "/" + generation + (commits ? "" : "/check"), HttpRequest.BodyPublishers.noBody());
  }

  @Override
  public void abandon(long generation) throws IOException {
    send("DELETE", "/" + generation, HttpRequest.BodyPublishers.noBody());
  }

  @CanIgnoreReturnValue
  private String send(String method, String path, HttpRequest.BodyPublisher body)
      throws IOException {
    HttpResponse<String> reply;
    try {
      reply =
          http.send(
              HttpRequest.newBuilder(URI.create(root + "/cluster" + path))
                  .timeout(patience.plusMillis(body.contentLength() / SLOWEST))
                  .header("Authorization", "Bearer " + secret)
                  .method(method, body)
                  .build(),
              HttpResponse.BodyHandlers.ofString());
    } catch (IOException e) {
      throw new IOException(
          "Cannot reach "
              + root
              + ": "
              + Objects.requireNonNullElse(e.getMessage(), "nothing listens there"),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("The wait for " + root + " was interrupted", e);
    }
    if (reply.statusCode() == HttpURLConnection.HTTP_UNAVAILABLE) {
      throw new UnavailableException(root + " says: " + reply.body().strip());
    }
    if (reply.statusCode() >= 300) {
      throw new KindredException(
          root
              + (reply.statusCode() == 404 && path.isEmpty()
                  ? " is not a node of a cluster"
                  : " says: " + reply.body().strip()));
    }
    return reply.body();
  }

  @Override
  public void close() {
    http.shutdownNow();
  }
}
