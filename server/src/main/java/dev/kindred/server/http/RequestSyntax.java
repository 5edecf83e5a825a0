package dev.kindred.server.http;

import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// What RFC 9112 demands of a request, beyond what the decoder checks.
final class RequestSyntax {
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:[-\\w.~%!$&'()*+,;=]+|\\[[-\\w:.%]+])(?::\\d*)?");

  private RequestSyntax() {}

  /// Why a request cannot be understood, or null if it can.
  static @Nullable HttpException fault(HttpRequest request, Target target) {
    if (request.decoderResult().isFailure()) {
      return undecodable(request.decoderResult().cause());
    }
    HttpVersion version = request.protocolVersion();
    if (!version.protocolName().equals("HTTP")) {
      return malformed("its first line ends in " + version);
    }
    if (version.majorVersion() != 1) {
      return new HttpException(
          HttpResponseStatus.HTTP_VERSION_NOT_SUPPORTED,
          version + " is not supported. Use HTTP/1.1");
    }
    List<String> hosts = request.headers().getAll(HttpHeaderNames.HOST);
    if (hosts.size() > 1 || (hosts.isEmpty() && version.minorVersion() > 0)) {
      return malformed("it needs one Host header, and has " + hosts.size());
    }
    String host = hosts.isEmpty() ? target.authority() : hosts.getFirst();
    if (!isAuthority(target.authority())
        || !(host.equals(target.authority()) || host.isEmpty() || isAuthority(host))) {
      return malformed("its host is not a name or an address, with or without a port");
    }
    if (request.method().equals(HttpMethod.CONNECT)) {
      return new HttpException(HttpResponseStatus.NOT_IMPLEMENTED, "CONNECT is not supported");
    }
    if (!target.path().startsWith("/")
        && !(request.uri().equals("*") && request.method().equals(HttpMethod.OPTIONS))) {
      return malformed("its target is neither a path nor an http URL");
    }
    if (request.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)) {
      String codings =
          String.join(", ", request.headers().getAll(HttpHeaderNames.TRANSFER_ENCODING));
      if (!codings.equalsIgnoreCase("chunked")) {
        return new HttpException(
            HttpResponseStatus.NOT_IMPLEMENTED,
            "The transfer coding '" + codings + "' is not supported. Use 'chunked' alone");
      }
    }
    return null;
  }

  static HttpException undecodable(Throwable cause) {
    return switch (cause) {
      case TooLongHttpLineException _ ->
          new HttpException(
              HttpResponseStatus.REQUEST_URI_TOO_LONG,
              "The URL is too long. Send the query by POST");
      case TooLongFrameException _ ->
          new HttpException(
              HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
              "The request's headers are too long: " + cause.getMessage());
      default -> malformed(String.valueOf(cause.getMessage()));
    };
  }

  static HttpException malformed(String cause) {
    return HttpException.badRequest("The request is not well-formed HTTP: " + cause);
  }

  private static boolean isAuthority(String text) {
    return AUTHORITY.matcher(text).matches();
  }
}
