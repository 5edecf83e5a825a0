package dev.kindred.store.file;

import dev.kindred.store.DiskException;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// All that a store asks of a file system. Tests put one here that fails, fills up and loses power.
///
/// Nothing is durable until it is synced: a file's bytes by [OpenFile#sync], and the names in a
/// folder by [#syncFolder]. No call is disturbed by an interrupt.
public interface Disk {
  /// This machine's file system.
  static Disk local() {
    return new LocalDisk();
  }

  /// How a file is opened.
  enum Mode {
    READ,
    /// For changing a file that exists.
    WRITE,
    /// For writing a file that does not exist yet.
    CREATE,
    /// As [#CREATE], for a file that is gone once it is closed.
    TEMPORARY
  }

  /// What is known of a file without opening it.
  ///
  /// @param revision a number that almost surely changes when the file is written or replaced
  record Status(boolean isFolder, long size, long revision) {}

  /// The operating system's lock on a folder, which ends with its process, and sometimes sooner.
  interface Lock extends Closeable {
    /// Tells readers whether a live writer keeps the log's header current. It may take several
    /// calls to succeed, and never waits.
    void setAppending(boolean appending);
  }

  /// Some reading.
  interface Reading {
    void run() throws IOException;
  }

  OpenFile open(Path path, Mode mode) throws IOException;

  /// Maps a whole file for reading, until the arena closes.
  MemorySegment map(Path path, Arena arena) throws IOException;

  /// Null if there is no such file.
  @Nullable Status status(Path path) throws IOException;

  List<String> list(Path folder) throws IOException;

  /// Makes a folder whose parent exists, unless it is there.
  void createFolder(Path path) throws IOException;

  /// Renames a file in one step, over any that has the new name.
  void rename(Path from, Path to) throws IOException;

  /// Deletes a file, if it is there.
  void delete(Path path) throws IOException;

  void syncFolder(Path folder) throws IOException;

  /// Locks a folder through a file in it, or throws [StoreBusyException].
  Lock lock(Path file) throws IOException;

  /// Does some reading, unless the holder of a lock [is appending][Lock#setAppending]. It writes
  /// nothing.
  void unlessAppending(Path file, Reading reading) throws IOException;

  /// Makes a folder and any missing parents, durably.
  default void createFolders(Path path) throws IOException {
    Path parent = path.toAbsolutePath().getParent();
    if (parent == null) {
      return;
    }
    boolean existed = status(path) != null;
    if (!existed) {
      createFolders(parent);
      createFolder(path);
    }
    try {
      // Whoever made a folder that exists may not have synced its name.
      syncFolder(existed ? path.resolve("..") : parent);
    } catch (IOException e) {
      if (!(existed && isUnsyncable(e))) {
        throw e;
      }
    }
  }

  /// Whether a folder's sync failed because the folder cannot be read, or because its file system
  /// has no syncs, and not because a disk failed.
  static boolean isUnsyncable(IOException failure) {
    return failure instanceof AccessDeniedException
        || List.of("Invalid argument", "Operation not supported", "Read-only file system")
            .contains(reason(failure));
  }

  /// Gives a small file new content, durably and in one step.
  default void replace(Path path, byte[] content) throws IOException {
    Path draft = path.resolveSibling(path.getFileName() + ".tmp");
    delete(draft);
    try (OpenFile file = open(draft, Mode.CREATE)) {
      file.write(0, content);
      file.sync();
    }
    rename(draft, path);
    syncFolder(path.toAbsolutePath().resolveSibling("."));
  }

  /// Explains a failure to `action` a path, such as a full disk.
  static DiskException failure(String action, Path path, IOException cause) {
    return new DiskException("Cannot " + action + " " + path + ": " + reason(cause), cause);
  }

  static String reason(IOException cause) {
    return switch (cause) {
      case AccessDeniedException _ -> "permission denied";
      case NoSuchFileException missing -> missing.getFile() + " is missing";
      case FileAlreadyExistsException taken -> taken.getFile() + " exists already";
      default -> Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    };
  }
}
