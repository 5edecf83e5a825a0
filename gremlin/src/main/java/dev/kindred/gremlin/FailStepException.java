package dev.kindred.gremlin;

import dev.kindred.store.KindredException;

/// A traverser has reached a `fail()` step. The request has changed nothing.
public final class FailStepException extends KindredException {
  private static final long serialVersionUID = 1;

  FailStepException(String message, Throwable cause) {
    super(message, cause);
  }
}
