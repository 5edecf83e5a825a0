package dev.kindred.store;

import org.jspecify.annotations.Nullable;

/// A failure that a user can understand and act on. Its message names the place and the cause, and
/// is shown without a stack trace.
public class KindredException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public KindredException(String message) {
    super(message);
  }

  public KindredException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
