package dev.kindred.server.http;

import io.netty.handler.codec.http.HttpMethod;
import java.util.List;

/// What answers the requests for a path.
public interface Route {
  /// Answers a request, or hands it to a worker. It is called on an event loop, and must not block.
  void handle(Exchange exchange);

  /// Throws an [HttpException] to refuse a request before its body is kept.
  default void admit(Exchange exchange) {}

  /// The methods that it answers.
  List<HttpMethod> methods();

  /// Whether a body that is called a form is read as one. `curl -d` calls any body that.
  default boolean takesForms() {
    return !takesUploads();
  }

  /// Whether a body of any size may be sent, and is then kept on disk.
  default boolean takesUploads() {
    return false;
  }
}
