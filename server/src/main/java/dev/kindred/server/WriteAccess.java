package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.security.MessageDigest;
import java.util.Objects;

/// Decides whether a request may change the store.
///
/// A browser sends a page's forms to any address, loopback too. It gives such a request the page's
/// Origin, or if the page's own name was pointed at loopback, that name as the Host.
record WriteAccess(ServerOptions options, boolean onLoopback) {
  void check(Exchange exchange) {
    if (options.readOnly()) {
      throw forbidden("This server is read-only (--read-only)");
    }
    String host = Objects.requireNonNullElse(exchange.header(HttpHeaderNames.HOST), "localhost");
    String origin = exchange.header(HttpHeaderNames.ORIGIN);
    if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      throw forbidden("A page from " + origin + " may not write here");
    }
    String token = options.token();
    if (token != null) {
      byte[] given =
          Objects.requireNonNullElse(exchange.header(HttpHeaderNames.AUTHORIZATION), "")
              .replaceFirst("(?i)^Bearer +", "")
              .getBytes(UTF_8);
      if (!MessageDigest.isEqual(token.getBytes(UTF_8), given)) {
        exchange.setHeader(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
        throw new HttpException(
            HttpResponseStatus.UNAUTHORIZED, "Writing needs the server's bearer token");
      }
    } else if (!onLoopback) {
      throw forbidden("A server that is not on loopback takes writes only with --token-file");
    } else if (!host.matches(
        "(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)\\])(:\\d+)?")) {
      throw forbidden("Without --token-file, writes must be addressed to localhost, not " + host);
    }
  }

  private static HttpException forbidden(String message) {
    return new HttpException(HttpResponseStatus.FORBIDDEN, message);
  }
}
