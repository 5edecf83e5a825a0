package dev.kindred.rpc.wire;

import dev.kindred.store.KindredException;

/// A part of the cluster cannot be reached, so what needs it has no answer.
public final class UnavailableException extends KindredException {
  private static final long serialVersionUID = 1;

  public UnavailableException(String message) {
    super(message);
  }

  public UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
