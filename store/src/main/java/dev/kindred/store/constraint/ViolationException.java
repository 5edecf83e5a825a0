package dev.kindred.store.constraint;

import dev.kindred.store.KindredException;

/// Some quads would break a constraint, and so cannot be committed.
public final class ViolationException extends KindredException {
  private static final long serialVersionUID = 1;

  ViolationException(String message) {
    super(message);
  }
}
