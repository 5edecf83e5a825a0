package dev.kindred.datasets.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Map;

/// A SPARQL endpoint, which is asked over kept-alive connections.
public record Endpoint(String name, URI url, Duration timeout) {
  /// Reads `NAME=URL`.
  public static Endpoint parse(String argument, Duration timeout) {
    String[] parts = argument.split("=", 2);
    try {
      if (parts.length == 2 && !parts[0].isBlank() && parts[1].matches("https?://.+")) {
        return new Endpoint(parts[0], URI.create(parts[1]), timeout);
      }
    } catch (IllegalArgumentException e) {
      throw new KindredException(parts[1] + " is not a URL", e);
    }
    throw new KindredException("An endpoint is given as NAME=URL, which '" + argument + "' is not");
  }

  /// Sends a query and copies the whole reply, or throws if it is not a 200.
  void ask(String query, Map<String, String> parameters, OutputStream reply) throws IOException {
    // Some stores read a POST's parameters only from its body.
    StringBuilder form =
        new StringBuilder(url.getRawQuery() == null ? "" : url.getRawQuery() + "&");
    parameters.forEach(
        (name, value) ->
            form.append(name).append('=').append(URLEncoder.encode(value, UTF_8)).append('&'));
    form.append("query=").append(URLEncoder.encode(query, UTF_8));
    HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection();
    connection.setConnectTimeout(Math.clamp(timeout.toMillis(), 1, Integer.MAX_VALUE));
    connection.setReadTimeout(connection.getConnectTimeout());
    connection.setDoOutput(true);
    connection.setRequestProperty("Content-Type", "application/x-www-form-urlencoded");
    connection.setRequestProperty(
        "Accept", "application/sparql-results+json, application/n-triples;q=0.9");
    try (OutputStream request = connection.getOutputStream()) {
      request.write(form.toString().getBytes(UTF_8));
    }
    int status = connection.getResponseCode();
    if (status != HttpURLConnection.HTTP_OK) {
      connection.disconnect();
      throw new IOException("HTTP " + status);
    }
    try (InputStream body = connection.getInputStream()) {
      body.transferTo(reply);
    }
  }
}
