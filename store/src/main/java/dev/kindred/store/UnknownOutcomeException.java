package dev.kindred.store;

import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.nio.file.Path;

/// A write failed at a point from which it could not be taken back for certain. The store has all
/// of it or none. After any other failure it has none.
public final class UnknownOutcomeException extends DiskException {
  private static final long serialVersionUID = 1;

  public UnknownOutcomeException(Path path, IOException cause) {
    super(
        "Cannot confirm a write to "
            + path
            + ", nor that it was taken back: "
            + Disk.reason(cause)
            + ". The store has all of it or none: look before you repeat it",
        cause);
  }
}
