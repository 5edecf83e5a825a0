package dev.kindred.server;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.Route;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/// Serves the console's files, which hold no data and may fetch nothing from elsewhere.
final class ConsoleRoute implements Route {
  private static final String WEBJARS = "/META-INF/resources/webjars/";
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "yasgui.min.js", WEBJARS + "zazuko__yasgui/4.5.0/build/yasgui.min.js",
          "yasgui.min.css", WEBJARS + "zazuko__yasgui/4.5.0/build/yasgui.min.css",
          "cytoscape.min.js", WEBJARS + "cytoscape/3.33.1/dist/cytoscape.esm.min.mjs");
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'";
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");

  private final Map<String, byte[]> files = new ConcurrentHashMap<>();

  static boolean covers(String path) {
    return path.equals("/") || path.startsWith("/console/");
  }

  @Override
  public List<HttpMethod> methods() {
    return List.of(HttpMethod.GET, HttpMethod.HEAD);
  }

  @Override
  public void handle(Exchange exchange) {
    if (exchange.path().equals("/") && Discovery.answer(exchange)) {
      return;
    }
    String name =
        exchange.path().equals("/")
            ? "index.html"
            : exchange.path().substring("/console/".length());
    byte[] content = files.computeIfAbsent(name, ConsoleRoute::read);
    exchange.setHeader(HttpHeaderNames.CONTENT_SECURITY_POLICY, POLICY);
    exchange.setHeader(HttpHeaderNames.CACHE_CONTROL, "no-cache");
    exchange.reply(
        HttpResponseStatus.OK,
        TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8",
        Unpooled.wrappedBuffer(content));
  }

  private static byte[] read(String name) {
    try (InputStream file =
        name.matches("[a-z-]+(\\.min)?\\.(html|css|js)")
            ? ConsoleRoute.class.getResourceAsStream(
                LIBRARIES.getOrDefault(name, "console/" + name))
            : null) {
      if (file == null) {
        throw new HttpException(HttpResponseStatus.NOT_FOUND, "The console has no such file");
      }
      return file.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
