package dev.kindred.store.file;

import dev.kindred.store.StoreBusyException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// Locks on two bytes of a file: the first keeps other writers out, and the second tells readers
/// that its holder is appending to the log.
final class LocalLock implements Disk.Lock {
  private static final int WRITING = 0;
  private static final int APPENDING = 1;

  /// The locks of this process. On POSIX systems, closing any channel to a file drops the process's
  /// locks on it, so no other thread may open one that is listed here.
  private static final Map<Path, LocalLock> HELD = new HashMap<>();

  private final Path path;
  private final FileChannel channel;
  private volatile @Nullable FileLock appending;

  private LocalLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  static LocalLock acquire(Path file) throws IOException {
    Path path = realPath(file);
    Path folder = Objects.requireNonNullElse(file.getParent(), Path.of("."));
    synchronized (HELD) {
      if (HELD.containsKey(path)) {
        throw new StoreBusyException(folder, "this");
      }
      FileChannel channel =
          FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (channel.tryLock(WRITING, 1, false) == null) {
          throw new StoreBusyException(folder, "another");
        }
      } catch (OverlappingFileLockException _) {
        channel.close();
        throw new StoreBusyException(folder, "this");
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
      LocalLock lock = new LocalLock(path, channel);
      HELD.put(path, lock);
      return lock;
    }
  }

  static void unlessAppending(Path file, Disk.Reading reading) throws IOException {
    Path path = realPath(file);
    synchronized (HELD) {
      LocalLock own = HELD.get(path);
      try (FileChannel channel =
          own == null && Files.isReadable(path) ? FileChannel.open(path) : null) {
        if (own == null ? channel == null || isFree(channel) : own.appending == null) {
          reading.run();
        }
      }
    }
  }

  /// Takes a shared lock, which lasts until the channel closes.
  private static boolean isFree(FileChannel channel) {
    try {
      return channel.tryLock(APPENDING, 1, true) != null;
    } catch (OverlappingFileLockException _) {
      return false;
    } catch (IOException _) {
      // A file system without locks has no writer.
      return true;
    }
  }

  private static Path realPath(Path file) throws IOException {
    return file.toAbsolutePath().resolveSibling(".").toRealPath().resolve(file.getFileName());
  }

  @Override
  public synchronized void setAppending(boolean wanted) {
    FileLock held = appending;
    try {
      if (wanted && held == null) {
        appending = channel.tryLock(APPENDING, 1, false);
      } else if (!wanted && held != null) {
        appending = null;
        held.release();
      }
    } catch (IOException | OverlappingFileLockException _) {
      // Readers then take every whole record, as they do after a crash.
    }
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD) {
      HELD.remove(path, this);
      channel.close();
    }
  }
}
