package dev.kindred.sparql.testing;

import dev.kindred.functions.column.Reading;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import org.apache.jena.shared.Lock;

/// A disk that skips syncs. Only a power cut could tell, and the tests of that have a disk of their
/// own. Thousands of small stores would otherwise spend most of their time waiting.
record UnsyncedDisk(Disk disk) implements Disk {
  @Override
  public OpenFile open(Path path, Mode mode) throws IOException {
    return new UnsyncedFile(disk.open(path, mode));
  }

  @Override
  public MemorySegment map(Path path, Arena arena) throws IOException {
    return disk.map(path, arena);
  }

  @Override
  public Status status(Path path) throws IOException {
    return disk.status(path);
  }

  @Override
  public List<String> list(Path folder) throws IOException {
    return disk.list(folder);
  }

  @Override
  public void createFolder(Path path) throws IOException {
    disk.createFolder(path);
  }

  @Override
  public void rename(Path from, Path to) throws IOException {
    disk.rename(from, to);
  }

  @Override
  public void delete(Path path) throws IOException {
    disk.delete(path);
  }

  @Override
  public void syncFolder(Path folder) {}

  @Override
  public Lock lock(Path file) throws IOException {
    return disk.lock(file);
  }

  @Override
  public void unlessAppending(Path file, Reading reading) throws IOException {
    disk.unlessAppending(file, reading);
  }

  private record UnsyncedFile(OpenFile file) implements OpenFile {
    @Override
    public long size() throws IOException {
      return file.size();
    }

    @Override
    public int read(long position, byte[] into, int offset, int length) throws IOException {
      return file.read(position, into, offset, length);
    }

    @Override
    public void write(long position, byte[] bytes, int offset, int length) throws IOException {
      file.write(position, bytes, offset, length);
    }

    @Override
    public void truncate(long size) throws IOException {
      file.truncate(size);
    }

    @Override
    public void sync() {}

    @Override
    public MemorySegment mapForWriting(long position, long size, Arena arena) throws IOException {
      return file.mapForWriting(position, size, arena);
    }

    @Override
    public void close() throws IOException {
      file.close();
    }
  }
}
