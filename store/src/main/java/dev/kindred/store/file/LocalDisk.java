package dev.kindred.store.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// This machine's file system.
final class LocalDisk implements Disk {
  private static final int RENAME_ATTEMPTS = 200;

  @Override
  public OpenFile open(Path path, Mode mode) throws IOException {
    return new LocalFile(path, mode);
  }

  @Override
  public MemorySegment map(Path path, Arena arena) throws IOException {
    return throughChannel(
        path, channel -> channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
  }

  @Override
  public @Nullable Status status(Path path) throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      long changed = file.lastModifiedTime().to(TimeUnit.NANOSECONDS);
      long revision =
          Bytes.mix(Bytes.mix(changed) + file.size()) + Objects.hashCode(file.fileKey());
      return new Status(file.isDirectory(), file.size(), revision);
    } catch (NoSuchFileException _) {
      return null;
    } catch (FileSystemException e) {
      Path parent = path.getParent();
      if (parent != null && Files.isRegularFile(parent)) {
        return null;
      }
      throw e;
    }
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public void createFolder(Path path) throws IOException {
    Files.createDirectories(path);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    copyAccess(to, from);
    for (int attempt = 1; ; attempt++) {
      try {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (AccessDeniedException e) {
        // Windows refuses while a reader has the old file open, which is for moments.
        if (!isWindows() || attempt == RENAME_ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(10_000_000);
      }
    }
  }

  /// A file that is replaced stays its owner's and its group's, whoever replaces it.
  private static void copyAccess(Path from, Path to) {
    try {
      PosixFileAttributes old = Files.readAttributes(from, PosixFileAttributes.class);
      Files.setPosixFilePermissions(to, old.permissions());
      Files.setAttribute(to, "posix:group", old.group());
      Files.setOwner(to, old.owner());
    } catch (IOException | UnsupportedOperationException _) {
      // There is no old file, or this user may not give files away.
    }
  }

  private static boolean isWindows() {
    return System.getProperty("os.name", "").startsWith("Windows");
  }

  @Override
  public void delete(Path path) throws IOException {
    Files.deleteIfExists(path);
  }

  @Override
  public void syncFolder(Path folder) throws IOException {
    // Windows cannot open a folder, and journals its entries without being asked.
    if (!isWindows()) {
      throughChannel(
          folder,
          channel -> {
            channel.force(true);
            return folder;
          });
    }
  }

  @Override
  public Lock lock(Path file) throws IOException {
    return LocalLock.acquire(file);
  }

  @Override
  public void unlessAppending(Path file, Reading reading) throws IOException {
    LocalLock.unlessAppending(file, reading);
  }

  private interface ChannelWork<T> {
    T apply(FileChannel channel) throws IOException;
  }

  /// An interrupt closes a channel, so the work is done again on a new one.
  private static <T> T throughChannel(Path path, ChannelWork<T> work) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try (FileChannel channel = FileChannel.open(path)) {
          return work.apply(channel);
        } catch (ClosedByInterruptException _) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
