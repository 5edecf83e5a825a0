package dev.kindred.store;

import dev.kindred.store.file.Disk;
import dev.kindred.store.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/// The right to change a store.
///
/// The operating system's lock keeps other writers out, but it can be lost unnoticed: POSIX drops
/// it when the process closes any descriptor of the file, and anyone can delete the file. So a
/// writer also keeps a *marker*, an empty file with a random name, and each new writer deletes the
/// markers and drafts of others before it reads the store. That fences the earlier writer off:
///
/// - It acknowledges a commit only if its marker is still there after the sync.
/// - It replaces a file only by renaming a draft that it made before it last saw its marker.
/// - It may still write to the log that it has open, so its successor writes to a new one.
final class Claim implements Log.Owner {
  private static final Pattern MARKER = Pattern.compile("writer-\\p{XDigit}{16}\\.tmp");
  private static final Pattern DRAFT =
      Pattern.compile("(?:manifest|log)(?:-\\p{XDigit}{16})?\\.tmp");

  private final Disk disk;
  private final Path directory;
  private final Disk.Lock lock;
  private final String token = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private final Path marker;

  /// Whether the log may be open in an earlier writer, or may differ from what the disk holds.
  private volatile boolean distrustsLog;

  private long lastGeneration;

  private Claim(StoreFolder folder, Disk.Lock lock) {
    this.disk = folder.disk();
    this.directory = folder.path();
    this.lock = lock;
    this.marker = draft("writer");
  }

  /// Takes a store over, or throws [StoreBusyException].
  static Claim take(StoreFolder folder) {
    try {
      Claim claim = new Claim(folder, folder.disk().lock(folder.lockFile()));
      try {
        claim.fenceOthers();
      } catch (IOException | RuntimeException | Error e) {
        claim.release(false);
        throw e;
      }
      return claim;
    } catch (IOException e) {
      throw Disk.failure("lock the store", folder.path(), e);
    }
  }

  /// Whether a file in a store's folder is one that claims make.
  static boolean makes(String name) {
    return MARKER.matcher(name).matches() || DRAFT.matcher(name).matches();
  }

  private void fenceOthers() throws IOException {
    disk.open(marker, Disk.Mode.CREATE).close();
    for (String name : disk.list(directory)) {
      if (MARKER.matcher(name).matches() && !marker.endsWith(name)) {
        distrustsLog = true;
        disk.delete(directory.resolve(name));
      }
    }
    for (String name : disk.list(directory)) {
      if (DRAFT.matcher(name).matches()) {
        disk.delete(directory.resolve(name));
      } else if (distrustsLog) {
        // The earlier writer may be about to delete a file of this name.
        lastGeneration = Math.max(lastGeneration, StoreFolder.generationOf(name));
      }
    }
  }

  /// Where this writer prepares the next content of a file.
  Path draft(String name) {
    return directory.resolve(name + "-" + token + ".tmp");
  }

  /// A number for a new generation, above `newest` and any that this writer has used.
  synchronized long nextGeneration(long newest) {
    lastGeneration = Math.max(lastGeneration, newest) + 1;
    return lastGeneration;
  }

  @Override
  public boolean holds() {
    try {
      return disk.status(marker) != null;
    } catch (IOException _) {
      return false;
    }
  }

  void require() {
    if (!holds()) {
      throw new StoreBusyException(
          "Another writer has taken the store "
              + directory
              + " over, so this write was not made."
              + " A process loses its lock when it opens or deletes the store's file `lock`");
    }
  }

  /// Opens files that this writer has just made. If they are gone, a later writer may be the cause.
  <T> T readOwn(Supplier<T> opening) {
    try {
      return opening.get();
    } catch (DamagedStoreException e) {
      require();
      throw e;
    }
  }

  @Override
  public void setAppending(boolean appending) {
    lock.setAppending(appending);
  }

  boolean distrustsLog() {
    return distrustsLog;
  }

  /// Notes that the log is now a file that this writer made.
  void trustLog() {
    distrustsLog = false;
  }

  /// Lets the store go. Unless all is `sound`, the marker stays to warn the next writer.
  void release(boolean sound) {
    try (lock) {
      if (sound && !distrustsLog) {
        disk.delete(marker);
      }
    } catch (IOException _) {
      // A marker that stays costs the next writer a copy of the log.
    }
  }
}
