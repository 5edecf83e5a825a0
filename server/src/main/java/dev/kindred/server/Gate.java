package dev.kindred.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.rpc.ClusterNode;
import dev.kindred.server.forward.Forwarder;
import dev.kindred.server.http.Exchange;
import dev.kindred.server.http.HttpException;
import dev.kindred.server.http.PublicUrl;
import dev.kindred.server.socket.Rights;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.NetUtil;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Decides what a request may do.
///
/// A browser sends a page's requests to any address, loopback too. It gives such a request the
/// page's Origin, or if the page's own name was pointed at this server, that name as the Host.
///
/// A proxy on the same machine brings anyone's requests over loopback, often with a loopback Host.
/// It shows by the headers that it adds, or by speaking HTTP/1.0, as nginx does unless told not to.
///
/// @param forwarder takes the writes that are let in, if the server is a node of a cluster
record Gate(ServerOptions options, boolean onLoopback, @Nullable Forwarder forwarder) {

  private static final String HAS_PUBLIC_URL = "the server has a --public-url";
  private static final Pattern PROXY_HEADER =
      Pattern.compile("(?i)forwarded|x-forwarded(-.*)?|x-real-ip|via");

  /// Lets in any request, or refuses it before its body is read.
  void admit(Exchange exchange) {
    String origin = exchange.header(HttpHeaderNames.ORIGIN);
    boolean preflight = exchange.method().equals(HttpMethod.OPTIONS);
    if (!options.access().origins().isEmpty()) {
      exchange.addHeader(HttpHeaderNames.VARY, "Origin");
    }
    if (origin != null && (options.access().origins().contains("*") || isListed(origin))) {
      exchange.setHeader(
          HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN, isListed(origin) ? origin : "*");
      if (preflight) {
        exchange.setHeader(
            HttpHeaderNames.ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, DELETE");
        exchange.setHeader(
            HttpHeaderNames.ACCESS_CONTROL_ALLOW_HEADERS, "Accept, Authorization, Content-Type");
        exchange.setHeader(HttpHeaderNames.ACCESS_CONTROL_MAX_AGE, 3600);
      }
    }
    if (isForwarded(exchange)) {
      exchange.setRoot(Objects.requireNonNull(exchange.header(Forwarder.HEADER)));
    }
    if (exchange.path().equals("/health") || hasToken(exchange)) {
      return;
    }
    String host = hostName(exchange);
    if (!isExpected(host)) {
      throw forbidden(
          "This server does not answer to the name " + host + " (--allow-host, --public-url)");
    }
    if (options.access().privateReads()
        && !preflight
        && !ConsoleRoute.covers(exchange.path())
        && !GremlinRoute.isUpgrade(exchange)) {
      throw unauthorized(exchange, "This server");
    }
  }

  /// Refuses a page of another site, which a browser would let read a WebSocket's replies.
  void checkOrigin(Exchange exchange, String service) {
    String origin = exchange.header(HttpHeaderNames.ORIGIN);
    if (origin != null
        && !isOwn(origin, exchange)
        && !isListed(origin)
        && !options.access().origins().contains("*")) {
      throw forbidden(
          service + " is not open to a page from " + origin + " (--cors, --public-url)");
    }
  }

  /// What a client of Bolt or Gremlin may do, who has the token as a password and not in a header.
  ///
  /// @param upgrade the request that opened its WebSocket, or null if it has none
  Rights rights(@Nullable Exchange upgrade) {
    return new Rights() {
      @Override
      public boolean logOn(@Nullable String password) {
        // With no token any password will do, since scripts written for Neo4j give one.
        if (options.access().token() == null
            || (password == null && !options.access().privateReads())) {
          return false;
        }
        if (password == null || !isToken(password)) {
          throw new HttpException(
              HttpResponseStatus.UNAUTHORIZED, "Give the server's token as the password");
        }
        return true;
      }

      @Override
      public void checkWrite(boolean hasToken) {
        checkWritable();
        if (options.access().token() != null && !hasToken) {
          throw forbidden("Writing needs the server's token as the password");
        }
        if (upgrade != null) {
          checkOwner(upgrade, "Writing", hasToken);
          checkNotForwardedTwice(upgrade);
        } else if (!hasToken && !onLoopback) {
          throw forbidden(
              "Writing needs --token-file, except on a server that listens on loopback");
        } else if (!hasToken
            && options.proxy().publicUrl() != null
            && !options.proxy().mayWrite()) {
          throw mayBeProxied("Writing", HAS_PUBLIC_URL);
        }
      }
    };
  }

  void checkWrite(Exchange exchange) {
    checkWritable();
    checkOwner(exchange, "Writing");
    checkNotForwardedTwice(exchange);
  }

  /// Whether a node of the cluster has sent a request on, so that its headers on that are believed.
  boolean isForwarded(Exchange exchange) {
    return exchange.header(Forwarder.HEADER) != null && hasToken(exchange);
  }

  private void checkNotForwardedTwice(Exchange exchange) {
    if (forwarder != null && isForwarded(exchange)) {
      throw Forwarder.forwardedTwice();
    }
  }

  /// Whether some client may write.
  boolean takesWrites() {
    // A node has no store of its own to write to, and so is always set up as read-only.
    return forwarder == null ? !options.access().readOnly() : forwarder.takesWrites();
  }

  private void checkWritable() {
    if (!takesWrites()) {
      throw forbidden(
          forwarder == null ? "This server is read-only (--read-only)" : ClusterNode.NO_UPDATES);
    }
  }

  /// Refuses a request that has neither the token nor, where there is none, come from this machine.
  void checkOwner(Exchange exchange, String doing) {
    checkOwner(exchange, doing, hasToken(exchange));
  }

  private void checkOwner(Exchange exchange, String doing, boolean hasToken) {
    String origin = exchange.header(HttpHeaderNames.ORIGIN);
    if (origin != null && !isOwn(origin, exchange) && !(isListed(origin) && hasToken)) {
      throw forbidden(
          doing
              + " is not allowed to a page from "
              + origin
              + ". If that is this server's own address behind a proxy, give it as --public-url");
    }
    if (options.access().token() != null) {
      if (!hasToken) {
        throw unauthorized(exchange, doing);
      }
      return;
    }
    String host = hostName(exchange);
    if (onLoopback && options.proxy().mayWrite() && (isLoopback(host) || isNamed(host))) {
      return;
    }
    String sign = signOfProxy(exchange);
    if (onLoopback && sign != null && !options.proxy().mayWrite()) {
      throw mayBeProxied(doing, sign);
    }
    if (!onLoopback || !isLoopback(host)) {
      throw forbidden(
          doing + " needs --token-file, except at localhost on a server that listens on loopback");
    }
  }

  private static HttpException mayBeProxied(String doing, String sign) {
    return forbidden(
        doing
            + " needs --token-file, because the request may have come through a proxy: "
            + sign
            + ". To let in everyone whom the proxy lets in, give --allow-proxy-writes");
  }

  private @Nullable String signOfProxy(Exchange exchange) {
    if (options.proxy().publicUrl() != null) {
      return HAS_PUBLIC_URL;
    }
    if (exchange.version().equals(HttpVersion.HTTP_1_0)) {
      return "it is in HTTP/1.0";
    }
    return exchange.headerNames().stream()
        .filter(PROXY_HEADER.asMatchPredicate())
        .findFirst()
        .map(name -> "it has the header " + name)
        .orElse(null);
  }

  /// Whether a page is one that this server sent.
  private boolean isOwn(String origin, Exchange exchange) {
    PublicUrl url = options.proxy().publicUrl();
    // A proxy may pass the public name on without its scheme and port, which must match too.
    if (url != null
        && (origin.equalsIgnoreCase(url.origin())
            || exchange.authority().equalsIgnoreCase(url.host()))) {
      return origin.equalsIgnoreCase(url.origin());
    }
    return origin.replaceFirst("^https?://", "").equalsIgnoreCase(exchange.authority());
  }

  private boolean isListed(String origin) {
    return options.access().origins().stream()
        .anyMatch(
            each -> !each.equals("*") && each.replaceFirst("/$", "").equalsIgnoreCase(origin));
  }

  /// No other site can make an address its name, so any address will do beyond loopback.
  private boolean isExpected(String host) {
    return isLoopback(host)
        || host.equalsIgnoreCase(options.host())
        || (!onLoopback && NetUtil.createByteArrayFromIpAddressString(host) != null)
        || options.access().hosts().contains("*")
        || isNamed(host);
  }

  private boolean isNamed(String host) {
    PublicUrl url = options.proxy().publicUrl();
    return (url != null && url.host().equalsIgnoreCase(host))
        || options.access().hosts().stream().anyMatch(host::equalsIgnoreCase);
  }

  /// Refuses a request whose credentials are wrong, even if it needs none.
  void checkCredentials(Exchange exchange) {
    if (options.access().token() != null
        && exchange.header(HttpHeaderNames.AUTHORIZATION) != null
        && !hasToken(exchange)) {
      throw unauthorized(exchange, "This server");
    }
  }

  boolean hasToken(Exchange exchange) {
    String header = exchange.header(HttpHeaderNames.AUTHORIZATION);
    return header != null && Credentials.secrets(header).stream().anyMatch(this::isToken);
  }

  private boolean isToken(String given) {
    String token = options.access().token();
    // This takes a time that depends only on the length of what was given.
    return token != null && MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8));
  }

  private static String hostName(Exchange exchange) {
    String host = exchange.authority();
    int colon = host.lastIndexOf(':');
    return colon > host.lastIndexOf(']') ? host.substring(0, colon) : host;
  }

  private static boolean isLoopback(String host) {
    return host.equals("127.0.0.1")
        || host.equalsIgnoreCase("localhost")
        || host.matches("127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]");
  }

  private static HttpException unauthorized(Exchange exchange, String doing) {
    exchange.setHeader(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    return new HttpException(
        HttpResponseStatus.UNAUTHORIZED,
        doing + " needs the server's bearer token, which may also be the password");
  }

  private static HttpException forbidden(String message) {
    return new HttpException(HttpResponseStatus.FORBIDDEN, message);
  }
}
