package dev.kindred.store.log;

import dev.kindred.store.DiskException;
import dev.kindred.store.UnknownOutcomeException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.Disk;
import dev.kindred.store.file.OpenFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Appends to a generation's write-ahead log: a header, and a record for each transaction.
///
/// A record is written, synced, and then confirmed in the header. One that cannot be synced is cut
/// off again, so that a refused write never appears.
public final class Log {
  static final int RECORD_HEADER_BYTES = 8;

  /// The writer for which the log is kept.
  public interface Owner {
    /// Whether no other writer has taken the store over.
    boolean holds();

    /// As [Disk.Lock#setAppending].
    void setAppending(boolean appending);
  }

  private final Path path;
  private final long stamp;
  private final long id;
  private final Owner owner;
  private final OpenFile file;
  private final Object syncing = new Object();

  // Guarded by this.
  private long end;
  private long synced;

  /// Why the log takes no more.
  private @Nullable IOException failure;

  /// Whether the records that were not synced at the failure are surely gone.
  private boolean withdrawn;

  /// Opens a log at a position that is appendable.
  public Log(Disk disk, Path path, long stamp, LogPosition position, Owner owner) {
    this.path = path;
    this.stamp = stamp;
    this.id = position.id();
    this.owner = owner;
    this.end = position.end();
    this.synced = end;
    try {
      file = disk.open(path, Disk.Mode.WRITE);
    } catch (IOException e) {
      throw Disk.failure("open", path, e);
    }
  }

  /// Writes a new log, with the records that `records` gives.
  public static LogPosition create(
      Disk disk, Path path, long stamp, boolean sync, Consumer<Consumer<byte[]>> records) {
    try (OpenFile file = disk.open(path, Disk.Mode.CREATE)) {
      long[] end = {LogHeader.BYTES};
      records.accept(
          content -> {
            try {
              end[0] = writeRecord(file, end[0], content);
            } catch (IOException e) {
              throw Disk.failure("write", path, e);
            }
          });
      long id = ThreadLocalRandom.current().nextLong();
      file.write(0, new LogHeader(stamp, end[0], id).bytes());
      if (sync) {
        file.sync();
      }
      return new LogPosition(id, end[0], true);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  /// Returns where the record ends.
  private static long writeRecord(OpenFile file, long position, byte[] content) throws IOException {
    ByteBuffer record =
        ByteBuffer.allocate(RECORD_HEADER_BYTES + content.length).order(ByteOrder.LITTLE_ENDIAN);
    record.putInt(content.length).putInt(Bytes.checksum(content, content.length)).put(content);
    file.write(position, record.array());
    return position + record.capacity();
  }

  /// Whether a failure has ended its use.
  public synchronized boolean hasFailed() {
    return failure != null;
  }

  public synchronized void requireUsable() {
    if (failure != null) {
      throw DiskException.untilReopened(path, failure);
    }
  }

  /// Appends a record, which is not yet durable. One thread at a time may call this.
  public LogPosition append(byte[] content) {
    try {
      synchronized (this) {
        requireUsable();
        owner.setAppending(true);
        end = writeRecord(file, end, content);
        return new LogPosition(id, end, true);
      }
    } catch (IOException e) {
      removeFailedRecord(e);
      throw Disk.failure("write", path, e);
    }
  }

  /// A write that failed may have been made all the same. After a full disk the log goes on.
  private void removeFailedRecord(IOException cause) {
    synchronized (syncing) {
      synchronized (this) {
        if (failure == null) {
          try {
            file.truncate(end);
            flush();
          } catch (IOException _) {
            withdraw(cause);
          }
        }
        if (failure != null) {
          throw verdict(failure);
        }
      }
    }
  }

  /// Returns once the log is durable up to an offset. One sync serves all who wait for it.
  public void sync(long offset) {
    synchronized (syncing) {
      if (!isSynced(offset) && !hasFailed()) {
        flush();
      }
      synchronized (this) {
        if (synced < offset) {
          throw verdict(Objects.requireNonNull(failure));
        }
      }
    }
  }

  private synchronized boolean isSynced(long offset) {
    return synced >= offset;
  }

  /// Syncs all that has been appended, or notes why not. Appending goes on meanwhile.
  private void flush() {
    long target;
    synchronized (this) {
      target = end;
    }
    try {
      file.sync();
    } catch (IOException e) {
      withdraw(e);
      return;
    }
    // A writer that takes over after this test reads the log after it, and so finds the records.
    boolean holds = owner.holds();
    synchronized (this) {
      if (!holds) {
        failure = new IOException("another writer has taken the store over");
        return;
      }
      synced = target;
      try {
        file.write(0, new LogHeader(stamp, synced, id).bytes());
      } catch (IOException e) {
        // The records are durable, and readers must now look past the header for them.
        withdraw(e);
        owner.setAppending(false);
      }
    }
  }

  /// Cuts off what is not synced. Nothing is known about what the disk holds of it, so the log
  /// takes no more.
  private synchronized void withdraw(IOException cause) {
    failure = cause;
    try {
      try {
        file.truncate(synced);
      } catch (IOException _) {
        file.write(synced, new byte[RECORD_HEADER_BYTES]);
      }
      file.sync();
      withdrawn = owner.holds();
    } catch (IOException e) {
      withdrawn = false;
    }
  }

  private synchronized DiskException verdict(IOException cause) {
    return withdrawn
        ? DiskException.untilReopened(path, cause)
        : new UnknownOutcomeException(path, cause);
  }

  /// Syncs what remains, so that each commit that waits has its outcome.
  public void settle() {
    synchronized (syncing) {
      boolean waiting;
      synchronized (this) {
        waiting = failure == null && synced < end;
      }
      if (waiting) {
        flush();
      }
    }
  }

  /// Settles the log, and closes its file.
  public void close() {
    settle();
    try {
      file.close();
    } catch (IOException _) {
      // All that was acknowledged is synced.
    }
  }
}
