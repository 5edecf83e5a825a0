package dev.kindred.store;

import java.io.IOException;

/// A file could not be read or written, as when the disk is full.
public final class DiskException extends KindredException {
  private static final long serialVersionUID = 1;

  public DiskException(String message, IOException cause) {
    super(message, cause);
  }
}
