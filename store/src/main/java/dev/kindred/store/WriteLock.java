package dev.kindred.store;

import dev.kindred.store.file.Disk;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/// The right to change a store, held through the operating system so that it ends with its process.
final class WriteLock implements AutoCloseable {
  static final String FILE_NAME = "lock";

  /// The locks of this process. On POSIX systems, closing any channel to a file drops the process's
  /// lock on it, so a second writer must be turned away before it opens one.
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;

  private WriteLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static WriteLock acquire(Path directory) {
    try {
      Path path = directory.toRealPath().resolve(FILE_NAME);
      if (!HELD.add(path)) {
        throw refusal(directory, "this");
      }
      FileChannel channel = null;
      boolean locked = false;
      try {
        channel = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        locked = channel.tryLock() != null;
        if (!locked) {
          channel.close();
          throw refusal(directory, "another");
        }
        return new WriteLock(path, channel);
      } finally {
        if (!locked) {
          HELD.remove(path);
        }
      }
    } catch (IOException e) {
      throw Disk.failure("lock the store", directory, e);
    }
  }

  static KindredException refusal(Path directory, String process) {
    return new StoreBusyException(
        "The store " + directory + " is locked: " + process + " process is already writing to it");
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Disk.failure("unlock", path, e);
    } finally {
      HELD.remove(path);
    }
  }
}
