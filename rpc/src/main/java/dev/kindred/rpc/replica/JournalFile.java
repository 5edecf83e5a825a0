package dev.kindred.rpc.replica;

import dev.kindred.rpc.wire.Decoder;
import dev.kindred.rpc.wire.Encoder;
import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.KindredException;
import dev.kindred.store.file.Disk;
import dev.kindred.store.log.Log;
import dev.kindred.store.log.LogPosition;
import dev.kindred.store.log.LogReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Keeps a journal on a node's disk, as a store's [Log] whose first record is the edition. One
/// thread at a time may use it.
final class JournalFile implements Log.Owner, AutoCloseable {
  private static final long STAMP = 0;

  private final Disk disk;
  private final Path path;

  /// Null if the file must be written anew before it takes a record.
  private @Nullable Log log;

  JournalFile(Disk disk, Path directory) {
    this.disk = disk;
    this.path = directory.resolve("journal");
  }

  /// What the file holds, if it exists.
  Optional<Journal> read() {
    List<byte[]> records = new ArrayList<>();
    LogPosition end;
    try {
      if (disk.status(path) == null) {
        return Optional.empty();
      }
      // No other process appends, so the reader is given a lock that nobody holds.
      try (LogReader reader = new LogReader(disk, path, STAMP, draft())) {
        end = reader.read(records::add);
      }
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    } catch (DamagedStoreException e) {
      throw new KindredException(e.getMessage() + ". " + Replica.REMEDY, e);
    }
    Journal journal = new Journal(Edition.read(new Decoder(records.removeFirst())));
    records.forEach(journal::add);
    if (end.appendable()) {
      log = new Log(disk, path, STAMP, end, this);
    } else {
      // What a killed run wrote last may not be on the disk yet.
      replace(journal);
    }
    return Optional.of(journal);
  }

  /// Makes durable the last records of the journal that the file holds.
  void append(Journal journal, List<byte[]> records) {
    Log open = log;
    if (open == null) {
      replace(journal);
      return;
    }
    try {
      long end = 0;
      for (byte[] record : records) {
        end = open.append(record).end();
      }
      open.sync(end);
    } catch (RuntimeException e) {
      // Nothing is known of what the file holds now, and the heap has all that it should.
      close();
      throw e;
    }
  }

  /// Puts a journal's whole records in place of what the file held, durably and in one step.
  void replace(Journal journal) {
    close();
    Encoder header = new Encoder();
    journal.edition().write(header);
    try {
      disk.delete(draft());
      LogPosition end =
          Log.create(
              disk,
              draft(),
              STAMP,
              true,
              file -> {
                file.accept(header.toBytes());
                journal.records(0).forEach(file);
              });
      disk.rename(draft(), path);
      disk.syncFolder(path.toAbsolutePath().resolveSibling("."));
      log = new Log(disk, path, STAMP, end, this);
    } catch (IOException e) {
      throw Disk.failure("write", path, e);
    }
  }

  private Path draft() {
    return path.resolveSibling("journal.tmp");
  }

  @Override
  public boolean holds() {
    return true;
  }

  @Override
  public void setAppending(boolean appending) {}

  @Override
  public void close() {
    if (log != null) {
      log.close();
      log = null;
    }
  }
}
