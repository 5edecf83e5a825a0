package dev.kindred.cli;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.kindred.cypher.JsonParameters;
import dev.kindred.rpc.Publisher;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A node of a cluster, reached over HTTP with the cluster's secret.
final class ClusterClient implements Publisher.Target, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  private final String root;
  private final String secret;
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  ClusterClient(String url, Path tokenFile) throws IOException {
    if (!url.matches("https?://[-\\w.:\\[\\]]+(/[-\\w./]*)?")) {
      throw new KindredException(
          "'" + url + "' is not the URL of a node, such as http://127.0.0.1:7878");
    }
    this.root = url.replaceFirst("(/sparql)?/?$", "");
    this.secret = ServerFlags.readToken(tokenFile);
  }

  /// The cluster's own report of itself.
  Map<String, @Nullable Object> report() throws IOException {
    return JsonParameters.parse(
        send("GET", "", HttpRequest.BodyPublishers.noBody()), "The reply from " + root);
  }

  String profile(Duration time) throws IOException {
    return send(
        "POST",
        "/profile?timeout=" + BigDecimal.valueOf(time.toMillis(), 3),
        HttpRequest.BodyPublishers.noBody());
  }

  @Override
  public long served() throws IOException {
    return report().get("generation") instanceof Long generation ? generation : 0;
  }

  @Override
  public void putCatalog(long generation, Path file) throws IOException {
    send("PUT", "/" + generation + "/catalog", HttpRequest.BodyPublishers.ofFile(file));
  }

  @Override
  public void putPartition(long generation, int partition, Path file) throws IOException {
    send("PUT", "/" + generation + "/" + partition, HttpRequest.BodyPublishers.ofFile(file));
  }

  @Override
  public void commit(long generation) throws IOException {
    send("POST", "/" + generation, HttpRequest.BodyPublishers.noBody());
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
                  .timeout(PATIENCE)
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
    http.close();
  }
}
