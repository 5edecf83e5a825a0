package dev.kindred.store;

import java.nio.file.Path;

/// Another writer, in this process or another, has the store.
public final class StoreBusyException extends KindredException {
  private static final long serialVersionUID = 1;

  /// @param process "this" or "another"
  public StoreBusyException(Path directory, String process) {
    this("The store " + directory + " is locked: " + process + " process is already writing to it");
  }

  StoreBusyException(String message) {
    super(message);
  }
}
