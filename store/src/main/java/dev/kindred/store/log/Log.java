package dev.kindred.store.log;

import dev.kindred.store.DiskException;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.StoreFile;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/// A generation's write-ahead log: a header, and a record of toggled quads for each transaction.
///
/// The header says how much of the file is known to have been synced. A bad record within that is
/// damage, and one after it is the torn end of a write that was never acknowledged.
///
/// It uses no channel, which one interrupted thread would close for all.
public final class Log implements AutoCloseable {
  public static final int HEADER_BYTES = 28;

  private static final int RECORD_HEADER_BYTES = 8;

  private final Path path;
  private final long stamp;
  private final RandomAccessFile file;
  private final Object syncing = new Object();

  // Guarded by this.
  private long end;
  private long synced;
  private @Nullable KindredException failure;

  /// Opens a log for appending after its last whole record, which ends at `end`.
  public Log(Path path, long stamp, long end) {
    this.path = path;
    this.stamp = stamp;
    this.end = end;
    this.synced = end;
    try {
      file = new RandomAccessFile(path.toFile(), "rw");
      file.setLength(end);
      file.getFD().sync();
    } catch (IOException e) {
      throw Disk.failure("open", path, e);
    }
  }

  /// Writes a whole log, with the records that `records` gives, and returns its length.
  public static long create(
      Path path, long stamp, boolean sync, Consumer<Consumer<byte[]>> records) {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(0);
      file.seek(HEADER_BYTES);
      records.accept(
          quads -> {
            try {
              file.write(record(quads));
            } catch (IOException e) {
              throw Disk.failure("write", path, e);
            }
          });
      long length = file.getFilePointer();
      file.seek(0);
      file.write(header(stamp, length));
      if (sync) {
        file.getFD().sync();
      }
      return length;
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /// Gives each whole record from the offset `from` on, and returns where the last one ends.
  public static long read(Path path, long stamp, long from, Consumer<byte[]> records) {
    if (!Files.exists(path)) {
      throw new KindredException("The store is damaged: " + path + " is missing");
    }
    try (InputStream input = new BufferedInputStream(new FileInputStream(path.toFile()), 1 << 16)) {
      long acknowledged = readHeader(path, stamp, input.readNBytes(HEADER_BYTES));
      input.skipNBytes(from - HEADER_BYTES);
      long position = from;
      for (byte[] quads = readRecord(input); quads != null; quads = readRecord(input)) {
        try {
          records.accept(quads);
        } catch (QuadBytes.MalformedException e) {
          throw new KindredException(
              path + " is damaged: the record at byte " + position + " does not hold quads", e);
        }
        position += RECORD_HEADER_BYTES + quads.length;
      }
      if (position < acknowledged) {
        throw new KindredException(
            path
                + " is damaged: the record at byte "
                + position
                + " is cut short or does not match its checksum");
      }
      return position;
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  private static long readHeader(Path path, long stamp, byte[] bytes) {
    ByteBuffer header =
        ByteBuffer.wrap(Arrays.copyOf(bytes, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    if (header.getInt(0) == FileRole.LOG.magic() && bytes.length == HEADER_BYTES) {
      StoreFile.requireKnownVersion(path, header.getInt(Integer.BYTES));
    }
    long acknowledged = header.getLong(2 * Long.BYTES);
    if (!Arrays.equals(bytes, header(stamp, acknowledged))) {
      throw new KindredException(path + " is damaged: its header is not the one that was written");
    }
    return acknowledged;
  }

  private static byte @Nullable [] readRecord(InputStream input) throws IOException {
    ByteBuffer header =
        ByteBuffer.wrap(input.readNBytes(RECORD_HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    if (header.limit() < RECORD_HEADER_BYTES || header.getInt(0) <= 0) {
      return null;
    }
    byte[] quads = input.readNBytes(header.getInt(0));
    return quads.length == header.getInt(0)
            && checksum(quads, quads.length) == header.getInt(Integer.BYTES)
        ? quads
        : null;
  }

  /// Where the last record ends.
  public synchronized long end() {
    return end;
  }

  /// Appends a record, which is not yet durable. If that fails, the log is as it was.
  public synchronized void append(byte[] quads) {
    if (failure != null) {
      throw failure;
    }
    try {
      file.seek(end);
      file.write(record(quads));
      end = file.getFilePointer();
    } catch (IOException e) {
      cutBack(end, e);
      throw Disk.failure("write", path, e);
    }
  }

  /// Returns once the log is durable up to an offset. One sync serves all who wait for it.
  public void sync(long offset) {
    synchronized (syncing) {
      long target;
      try {
        synchronized (this) {
          if (synced >= offset) {
            return;
          }
          if (failure != null) {
            throw failure;
          }
          target = end;
          // Only what is durable already, since the header may reach the disk before the records.
          acknowledge();
        }
        file.getFD().sync();
      } catch (IOException e) {
        throw poison(e);
      }
      synchronized (this) {
        synced = target;
      }
    }
  }

  /// After a failed sync nothing is known about what the disk holds, so the log takes no more.
  private synchronized KindredException poison(IOException cause) {
    cutBack(synced, cause);
    failure =
        new DiskException(
            "Cannot sync "
                + path
                + ": "
                + cause.getMessage()
                + ". The store takes no writes until it is reopened",
            cause);
    return failure;
  }

  private void cutBack(long length, IOException cause) {
    try {
      file.setLength(length);
    } catch (IOException e) {
      cause.addSuppressed(e);
      failure = Disk.failure("write", path, cause);
    }
  }

  private void acknowledge() throws IOException {
    file.seek(0);
    file.write(header(stamp, synced));
  }

  /// Syncs what remains, and notes in the header that the whole file is durable.
  @Override
  public void close() {
    try (file) {
      synchronized (this) {
        if (failure != null) {
          return;
        }
      }
      sync(end());
      synchronized (this) {
        acknowledge();
      }
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  private static byte[] header(long stamp, long acknowledged) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    header
        .putInt(FileRole.LOG.magic())
        .putInt(StoreFile.FORMAT_VERSION)
        .putLong(stamp)
        .putLong(acknowledged);
    return header.putInt(checksum(header.array(), header.position())).array();
  }

  private static byte[] record(byte[] quads) {
    ByteBuffer record =
        ByteBuffer.allocate(RECORD_HEADER_BYTES + quads.length).order(ByteOrder.LITTLE_ENDIAN);
    return record.putInt(quads.length).putInt(checksum(quads, quads.length)).put(quads).array();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
