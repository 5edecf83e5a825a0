package dev.kindred.server.socket;

import org.jspecify.annotations.Nullable;

/// What the client of one connection may do. Each method throws to refuse.
public interface Rights {
  /// Lets the client in with a password or with none, and returns whether that was the token.
  boolean logOn(@Nullable String password);

  void checkWrite(boolean hasToken);
}
