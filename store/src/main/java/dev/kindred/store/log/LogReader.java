package dev.kindred.store.log;

import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.file.StoreFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/// Reads a [Log], perhaps while another process appends to it.
///
/// A bad record within the length that the header confirms is damage. What lies beyond that length
/// is left alone while its writer lives, since it may yet be taken back. After a crash, the whole
/// records there count, and the first bad one is the torn end of a write that nobody was told of.
public final class LogReader implements AutoCloseable {
  private final Disk disk;
  private final Path path;
  private final Path lock;
  private final OpenFile file;
  private final LogHeader header;
  private final long id;
  private long position;

  /// Opens the log of the generation that has `stamp`, whose writer locks the file `lock`.
  public LogReader(Disk disk, Path path, long stamp, Path lock) {
    this.disk = disk;
    this.path = path;
    this.lock = lock;
    try {
      Disk.Status status = disk.status(path);
      file = disk.open(path, Disk.Mode.READ);
      try {
        header = LogHeader.read(file, path, stamp);
      } catch (IOException | RuntimeException e) {
        file.close();
        throw e;
      }
      // A log of version 1 has no id, so each change makes it another.
      id = header.version() == 1 && status != null ? status.revision() : header.id();
      position = header.length();
    } catch (NoSuchFileException _) {
      throw DamagedStoreException.missing(path);
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  /// Skips what has been read before, and says whether this is still the file that was read.
  public boolean resume(LogPosition known) {
    try {
      boolean same = known.id() == id && known.end() <= file.size();
      position = same ? known.end() : position;
      return same;
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  /// Gives the content of each remaining record.
  public LogPosition read(Consumer<byte[]> records) {
    try {
      readUpTo(header.confirmed(), records);
      if (position < header.confirmed()) {
        throw damage("is cut short or does not match its checksum");
      }
      if (header.version() == 1) {
        // Its header lags one sync behind, even while its writer lives.
        readUpTo(file.size(), records);
      } else if (file.size() > position) {
        disk.unlessAppending(lock, () -> readUpTo(file.size(), records));
        // Whoever is appending may be doing so to a later log.
        if (file.size() > position && isReplaced()) {
          readUpTo(file.size(), records);
        }
      }
      return new LogPosition(
          id,
          position,
          header.version() == StoreFile.FORMAT_VERSION && file.size() == header.confirmed());
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  private boolean isReplaced() throws IOException {
    try (OpenFile present = disk.open(path, Disk.Mode.READ)) {
      return LogHeader.read(present, path, header.stamp()).id() != id;
    } catch (NoSuchFileException _) {
      return true;
    }
  }

  private void readUpTo(long limit, Consumer<byte[]> records) throws IOException {
    InputStream input =
        new BufferedInputStream(file.readFrom(position), Math.clamp(limit - position, 1, 1 << 16));
    while (position + Log.RECORD_HEADER_BYTES < limit) {
      ByteBuffer fields =
          ByteBuffer.wrap(input.readNBytes(Log.RECORD_HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
      int length = fields.limit() < Log.RECORD_HEADER_BYTES ? 0 : fields.getInt();
      if (length <= 0 || length > limit - position - Log.RECORD_HEADER_BYTES) {
        return;
      }
      byte[] content = input.readNBytes(length);
      if (content.length < length || Bytes.checksum(content, length) != fields.getInt()) {
        return;
      }
      try {
        records.accept(content);
      } catch (QuadBytes.MalformedException _) {
        throw damage("does not hold quads");
      }
      position += Log.RECORD_HEADER_BYTES + length;
    }
  }

  private DamagedStoreException damage(String fault) {
    return new DamagedStoreException(path, "the record at byte " + position + " " + fault);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }
}
