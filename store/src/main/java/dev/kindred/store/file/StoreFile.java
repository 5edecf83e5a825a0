package dev.kindred.store.file;

import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.KindredException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/// A mapped file whose header and footer have been verified. The rest is verified a block at a
/// time, as it is first read.
public final class StoreFile {
  public static final int FORMAT_VERSION = 2;

  /// A block has two to this power bytes, unless the writer was told otherwise.
  public static final int BLOCK_SHIFT = 14;

  static final int HEADER_BYTES = 16;
  static final int FOOTER_BYTES = 32;
  private static final int VERSION_1_FOOTER_BYTES = 20;
  private static final long PRELOADED_BYTES = 4 << 20;

  private final Path path;
  private final MemorySegment bytes;
  private final long rootOffset;
  private final long contentEnd;
  private final Checksums checksums;

  private StoreFile(Path path, FileRole role, MemorySegment bytes) {
    this.path = path;
    this.bytes = bytes;
    require(size() >= HEADER_BYTES + VERSION_1_FOOTER_BYTES, "it is cut short");
    require(bytes.get(Bytes.INT, 0) == role.magic(), "it does not start with its magic number");
    requireKnownVersion(path, version());
    long checksumOffset = size() - Integer.BYTES;
    require(
        bytes.get(Bytes.LONG, checksumOffset - Long.BYTES) == size(),
        "its length is not the one that was written");
    rootOffset = bytes.get(Bytes.LONG, checksumOffset - 2 * Long.BYTES);
    if (version() == 1) {
      // Its one checksum makes all of it one block.
      contentEnd = checksumOffset;
      checksums =
          new Checksums(
              path, bytes.asSlice(0, contentEnd), bytes.asSlice(contentEnd), Long.SIZE - 2);
    } else {
      long footer = size() - FOOTER_BYTES;
      require(
          Bytes.checksum(bytes.asSlice(footer, checksumOffset - footer))
              == bytes.get(Bytes.INT, checksumOffset),
          "its footer does not match its checksum");
      contentEnd = bytes.get(Bytes.LONG, footer);
      checksums =
          new Checksums(
              path,
              bytes.asSlice(0, contentEnd),
              bytes.asSlice(contentEnd, footer - contentEnd),
              bytes.get(Bytes.INT, footer + Long.BYTES));
    }
    verify(0, HEADER_BYTES);
  }

  public static StoreFile open(Disk disk, Path path, FileRole role, Arena arena) {
    try {
      return new StoreFile(path, role, disk.map(path, arena));
    } catch (NoSuchFileException _) {
      throw DamagedStoreException.missing(path);
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  public static void requireKnownVersion(Path path, int version) {
    if (version < 1 || version > FORMAT_VERSION) {
      String advice =
          version > FORMAT_VERSION
              ? "too new (this release reads versions 1 to %d): use a newer release of Kindred"
              : "too old (this release reads versions 1 to %d): load the data again";
      throw new KindredException(
          path
              + " has format version "
              + version
              + ", which is "
              + advice.formatted(FORMAT_VERSION)
              + ", unless the file is damaged");
    }
  }

  public String name() {
    return path.getFileName().toString();
  }

  public long size() {
    return bytes.byteSize();
  }

  public int version() {
    return bytes.get(Bytes.INT, Integer.BYTES);
  }

  /// The random number that the files of one generation share.
  public long stamp() {
    return bytes.get(Bytes.LONG, Long.BYTES);
  }

  /// All of the file, of which a caller may trust only what has been [verified][#verify].
  public MemorySegment bytes() {
    return bytes;
  }

  /// The record from which everything else in the file is found.
  public RecordReader root() {
    return record(rootOffset);
  }

  /// Reads a record, after verifying its own checksum.
  public RecordReader record(long offset) {
    long room = contentEnd - Long.BYTES;
    require(offset >= HEADER_BYTES && offset <= room, "a record lies outside it");
    int length = bytes.get(Bytes.INT, offset);
    require(length > 0 && length <= room - offset, "a record runs past its end");
    MemorySegment content = bytes.asSlice(offset + Long.BYTES, length);
    require(
        Bytes.checksum(content) == bytes.get(Bytes.INT, offset + Integer.BYTES),
        "a record does not match its checksum");
    return new RecordReader(bytes, checksums, content);
  }

  /// Verifies the blocks that hold the bytes `[from, to)`, unless that has been done.
  public void verify(long from, long to) {
    checksums.verify(from, to);
  }

  /// Reads the whole file, whatever has been verified before.
  public void verifyChecksums() {
    checksums.verifyAll();
  }

  /// Brings its pages into memory while `wanted` says so, and verifies them, so that first reads
  /// need no checks. Damage is left for whoever reads it.
  public void preload(BooleanSupplier wanted) {
    try {
      for (long offset = 0; offset < size() && wanted.getAsBoolean(); offset += PRELOADED_BYTES) {
        if (bytes.isMapped()) {
          bytes.asSlice(offset, Math.min(PRELOADED_BYTES, size() - offset)).load();
        }
        checksums.verifyAhead(offset, offset + PRELOADED_BYTES);
      }
    } catch (InternalError | UncheckedIOException _) {
      // The disk cannot deliver a page, which verifying its block will report.
    }
  }

  /// Reports the file as damaged unless `condition` holds.
  public void require(boolean condition, String fault) {
    if (!condition) {
      throw new DamagedStoreException(path, fault);
    }
  }
}
