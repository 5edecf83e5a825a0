package dev.kindred.formats.remote;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/// Fetches over HTTP from URLs under some prefixes, and refuses all others, also after a redirect.
public final class Fetcher {
  /// Allows nothing.
  public static final Fetcher NONE = new Fetcher(List.of());

  private static final int MAX_REDIRECTS = 5;
  private static final long POLL_MILLIS = 20;

  private final List<URI> prefixes;
  private @Nullable HttpClient client;

  /// Reads the body of a reply, given its media type and the URL that it came from in the end.
  public interface Reading<T> {
    T read(InputStream body, String mediaType, URI url) throws IOException;
  }

  public Fetcher(List<String> allowedPrefixes) {
    this.prefixes =
        allowedPrefixes.stream()
            .map(
                prefix ->
                    parse(prefix)
                        .orElseThrow(
                            () ->
                                new KindredException(
                                    "--allow-remote takes an http or https URL, not " + prefix)))
            .toList();
  }

  /// The URL in its normal form. Throws if it is not allowed.
  public URI check(String url) {
    return parse(url)
        .filter(parsed -> prefixes.stream().anyMatch(prefix -> covers(prefix, parsed)))
        .orElseThrow(() -> new RemoteRefusedException(url));
  }

  /// Gets a URL, or posts `form` to it unless that is null. `checkCancelled` throws to give up.
  public <T> T fetch(
      String url,
      String accept,
      @Nullable String form,
      Runnable checkCancelled,
      Reading<T> reading) {
    URI target = check(url);
    try {
      for (int hop = 0; hop <= MAX_REDIRECTS; hop++) {
        HttpRequest.Builder request = HttpRequest.newBuilder(target).header("Accept", accept);
        if (form != null) {
          request
              .header("Content-Type", "application/x-www-form-urlencoded")
              .POST(HttpRequest.BodyPublishers.ofString(form));
        }
        HttpResponse<InputStream> reply = send(request.build(), checkCancelled);
        try (InputStream body = reply.body()) {
          Optional<String> location = reply.headers().firstValue("Location");
          if (reply.statusCode() / 100 == 3 && location.isPresent()) {
            target = check(target.resolve(location.get()).toString());
          } else if (reply.statusCode() != 200) {
            throw new IOException("HTTP status " + reply.statusCode());
          } else {
            String type = reply.headers().firstValue("Content-Type").orElse("");
            return read(
                body,
                type.split(";", -1)[0].strip().toLowerCase(Locale.ROOT),
                target,
                checkCancelled,
                reading);
          }
        }
      }
      throw new IOException("too many redirects");
    } catch (IOException | IllegalArgumentException e) {
      throw new KindredException(
          "Cannot fetch " + url + ": " + Objects.toString(e.getMessage(), e.toString()), e);
    }
  }

  /// Reads a body, which is closed under the reader if the caller gives up while the server stalls.
  private static <T> T read(
      InputStream body, String type, URI url, Runnable checkCancelled, Reading<T> reading)
      throws IOException {
    Thread watcher =
        Thread.startVirtualThread(
            () -> {
              try (body) {
                while (true) {
                  checkCancelled.run();
                  Thread.sleep(POLL_MILLIS);
                }
              } catch (InterruptedException | IOException | KindredException _) {
                // Either the reading is over, or it now fails and finds out why below.
              }
            });
    try {
      return reading.read(body, type, url);
    } finally {
      watcher.interrupt();
      checkCancelled.run();
    }
  }

  private HttpResponse<InputStream> send(HttpRequest request, Runnable checkCancelled)
      throws IOException {
    CompletableFuture<HttpResponse<InputStream>> reply =
        client().sendAsync(request, HttpResponse.BodyHandlers.ofInputStream());
    try {
      while (true) {
        checkCancelled.run();
        try {
          return reply.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException _) {
          // Look again whether the caller has given up.
        }
      }
    } catch (ExecutionException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      reply.cancel(true);
    }
  }

  private synchronized HttpClient client() {
    if (client == null) {
      client =
          HttpClient.newBuilder()
              .version(HttpClient.Version.HTTP_1_1)
              .connectTimeout(Duration.ofSeconds(30))
              .build();
    }
    return client;
  }

  /// An HTTP URL without a user's name, and without dot segments that a server might still resolve.
  private static Optional<URI> parse(String text) {
    try {
      URI url = new URI(text).normalize();
      boolean web =
          "http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme());
      return web
              && url.getHost() != null
              && url.getUserInfo() == null
              && !url.getPath().matches("(?s).*[/\\\\]\\.\\.([/\\\\;].*)?")
          ? Optional.of(url)
          : Optional.empty();
    } catch (URISyntaxException _) {
      return Optional.empty();
    }
  }

  private static boolean covers(URI prefix, URI url) {
    String folder =
        prefix.getRawPath().endsWith("/") ? prefix.getRawPath() : prefix.getRawPath() + "/";
    return prefix.getScheme().equalsIgnoreCase(url.getScheme())
        && prefix.getHost().equalsIgnoreCase(url.getHost())
        && port(prefix) == port(url)
        && (url.getRawPath() + "/").startsWith(folder);
  }

  private static int port(URI url) {
    return url.getPort() >= 0
        ? url.getPort()
        : url.getScheme().equalsIgnoreCase("https") ? 443 : 80;
  }
}
