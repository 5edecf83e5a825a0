package dev.kindred.store.file;

import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Objects;

/// File operations that the store's writers share.
public final class Disk {
  private Disk() {}

  /// Explains a failure to `action` a path, such as a full disk.
  public static KindredException failure(String action, Path path, IOException cause) {
    String reason =
        switch (cause) {
          case AccessDeniedException _ -> "permission denied";
          default -> Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        };
    return new DiskException("Cannot " + action + " " + path + ": " + reason, cause);
  }

  public static void write(FileChannel channel, ByteBuffer bytes, long position)
      throws IOException {
    long next = position;
    while (bytes.hasRemaining()) {
      next += channel.write(bytes, next);
    }
  }

  /// Makes the creation and renaming of a folder's files durable.
  public static void syncFolder(Path folder) throws IOException {
    // Windows cannot open a folder, and journals its entries without being asked.
    if (!System.getProperty("os.name", "").startsWith("Windows")) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }
}
