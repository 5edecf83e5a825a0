package dev.kindred.server.forward;

import dev.kindred.store.KindredException;

/// A write may have been committed, and so its client must not simply try it again.
public final class UnconfirmedWriteException extends KindredException {
  private static final long serialVersionUID = 1;

  public UnconfirmedWriteException(String message) {
    super(message);
  }
}
