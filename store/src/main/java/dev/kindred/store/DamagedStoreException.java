package dev.kindred.store;

import java.nio.file.Path;

/// A file does not hold what was written to it. No query, however tolerant of errors, may go on
/// after this.
public final class DamagedStoreException extends KindredException {
  private static final long serialVersionUID = 1;

  public DamagedStoreException(Path file, String fault) {
    super(file + " is damaged: " + fault);
  }

  private DamagedStoreException(String message) {
    super(message);
  }

  public static DamagedStoreException missing(Path file) {
    return new DamagedStoreException("The store is damaged: " + file + " is missing");
  }
}
