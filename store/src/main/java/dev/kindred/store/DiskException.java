package dev.kindred.store;

import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.nio.file.Path;

/// A file could not be read or written, as when the disk is full.
public sealed class DiskException extends KindredException permits UnknownOutcomeException {
  private static final long serialVersionUID = 1;

  public DiskException(String message, IOException cause) {
    super(message, cause);
  }

  /// A failure after which nothing is known about what the disk holds.
  public static DiskException untilReopened(Path path, IOException cause) {
    return new DiskException(
        "Cannot sync "
            + path
            + ": "
            + Disk.reason(cause)
            + ". The store takes no writes until it is reopened",
        cause);
  }
}
