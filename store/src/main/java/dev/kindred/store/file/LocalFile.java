package dev.kindred.store.file;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/// A file of this machine. It uses no channel, which one interrupted thread would close for all.
final class LocalFile implements OpenFile {
  /// The runtime copies each write to memory of its own, which should stay small.
  private static final int WRITTEN_AT_ONCE = 1 << 16;

  private final Path path;
  private final RandomAccessFile file;
  private final boolean deletesOnClose;

  LocalFile(Path path, Disk.Mode mode) throws IOException {
    this.path = path;
    if (mode == Disk.Mode.TEMPORARY
        && path.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else if (mode == Disk.Mode.CREATE || mode == Disk.Mode.TEMPORARY) {
      Files.createFile(path);
    } else if (Files.notExists(path)) {
      throw new NoSuchFileException(path.toString());
    }
    this.file = new RandomAccessFile(path.toFile(), mode == Disk.Mode.READ ? "r" : "rw");
    // Where an open file can lose its name, even a killed process leaves nothing.
    this.deletesOnClose = mode == Disk.Mode.TEMPORARY && !path.toFile().delete();
  }

  @Override
  public synchronized long size() throws IOException {
    return file.length();
  }

  @Override
  public synchronized int read(long position, byte[] into, int offset, int length)
      throws IOException {
    file.seek(position);
    return file.read(into, offset, Math.min(length, WRITTEN_AT_ONCE));
  }

  @Override
  public synchronized void write(long position, byte[] bytes, int offset, int length)
      throws IOException {
    file.seek(position);
    for (int done = 0; done < length; done += WRITTEN_AT_ONCE) {
      file.write(bytes, offset + done, Math.min(length - done, WRITTEN_AT_ONCE));
    }
  }

  @Override
  public synchronized void truncate(long size) throws IOException {
    file.setLength(size);
  }

  @Override
  public void sync() throws IOException {
    file.getFD().sync();
  }

  @Override
  public synchronized MemorySegment mapForWriting(long position, long size, Arena arena)
      throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      return file.getChannel().map(FileChannel.MapMode.READ_WRITE, position, size, arena);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
    if (deletesOnClose) {
      Files.deleteIfExists(path);
    }
  }
}
