package dev.kindred.server.gremlin;

import dev.kindred.store.KindredException;
import org.jspecify.annotations.Nullable;

/// A request is refused, with the status by which TinkerPop's drivers know why.
final class Refusal extends KindredException {
  private static final long serialVersionUID = 1;

  final int code;

  Refusal(int code, String message) {
    super(message);
    this.code = code;
  }

  static Refusal malformed(String cause) {
    return new Refusal(Statuses.MALFORMED, "The request is malformed: " + cause);
  }

  static Refusal invalid(String message) {
    return new Refusal(Statuses.INVALID_ARGUMENTS, message);
  }

  /// Part of a client's text, for a message.
  static String quote(@Nullable Object given) {
    String text = String.valueOf(given);
    return "'" + (text.length() > 100 ? text.substring(0, 100) + "…" : text) + "'";
  }
}
