package dev.kindred.sparql;

import dev.kindred.store.KindredException;

/// A query or an update is not well formed.
public final class SyntaxException extends KindredException {
  private static final long serialVersionUID = 1;

  /// An error at a line and column, which are not positive if it has no one place.
  SyntaxException(int line, int column, String cause) {
    super(
        "Syntax error"
            + (line > 0 ? " at line " + line + ", column " + column : "")
            + ": "
            + cause);
  }
}
