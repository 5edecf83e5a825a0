package dev.kindred.server.http;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// What a request is addressed to.
///
/// @param authority the host and any port: the target's if that is a whole URL, else the Host's
/// @param path without the prefix of the server's public URL
record Target(String authority, String path, String query) {
  private static final Pattern WHOLE_URL = Pattern.compile("(?i)https?://([^/?]*)");

  static Target of(HttpRequest request, HttpServer.Settings settings) {
    String rest = request.uri();
    String authority = request.headers().get(HttpHeaderNames.HOST, "localhost");
    if (!rest.startsWith("/")) {
      Matcher url = WHOLE_URL.matcher(rest);
      if (url.lookingAt()) {
        authority = url.group(1);
        rest = (rest.startsWith("/", url.end()) ? "" : "/") + rest.substring(url.end());
      }
    }
    int query = rest.indexOf('?');
    return new Target(
        authority,
        withoutPrefix(query < 0 ? rest : rest.substring(0, query), settings),
        query < 0 ? "" : rest.substring(query + 1));
  }

  /// The proxy may have taken the prefix off already, and a prefix such as `/data` is a route too.
  /// So it comes off only where a route follows it.
  private static String withoutPrefix(String path, HttpServer.Settings settings) {
    String prefix = settings.publicUrl() == null ? "" : settings.publicUrl().prefix();
    if (prefix.isEmpty() || !path.startsWith(prefix + "/")) {
      return path;
    }
    String rest = path.substring(prefix.length());
    return settings.routes().apply(rest) == null ? path : rest;
  }
}
