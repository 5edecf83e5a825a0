package dev.kindred.server.gremlin;

import dev.kindred.engine.QueryControl;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/// One request on a connection, from when it has arrived until it has been answered.
final class Call {
  final long startNanos = System.nanoTime();
  final Format format;
  final boolean isText;
  final int length;

  /// The message until it has been read, and then the request.
  @Nullable Message message;

  @Nullable Request request;

  /// The message, kept on a cluster's node in case it must go on to the writer.
  final @Nullable Message original;

  /// Cancels its work, once that has been queued.
  @Nullable QueryControl control;

  Call(Message message, boolean keepsMessage) {
    this.original = keepsMessage ? message : null;
    this.format = message.replyFormat();
    this.isText = message.isText();
    this.length = message.end();
    this.message = message;
  }

  void setRequest(Request read) {
    request = read;
    message = null;
  }

  /// Null only if the message is so damaged that it has none.
  @Nullable UUID id() {
    return request != null ? request.id() : Objects.requireNonNull(message).findId();
  }

  @Nullable String session() {
    return request == null ? null : request.session();
  }
}
