package dev.kindred.store;

/// Another writer, in this process or another, has the store.
public final class StoreBusyException extends KindredException {
  private static final long serialVersionUID = 1;

  StoreBusyException(String message) {
    super(message);
  }
}
