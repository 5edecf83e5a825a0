package dev.kindred.server.http;

import dev.kindred.store.KindredException;
import io.netty.handler.codec.http.HttpResponseStatus;

/// A request is refused, with a status and a message for the client.
public final class HttpException extends KindredException {
  private static final long serialVersionUID = 1;

  private final int status;

  public HttpException(HttpResponseStatus status, String message) {
    super(message);
    this.status = status.code();
  }

  public static HttpException badRequest(String message) {
    return new HttpException(HttpResponseStatus.BAD_REQUEST, message);
  }

  public HttpResponseStatus status() {
    return HttpResponseStatus.valueOf(status);
  }
}
