package dev.kindred.store.file;

import dev.kindred.store.KindredException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/// A mapped file whose header, length and root record have been verified.
public final class StoreFile {
  public static final int FORMAT_VERSION = 1;
  static final int HEADER_BYTES = 16;
  static final int FOOTER_BYTES = 20;

  private final Path path;
  private final MemorySegment bytes;

  private StoreFile(Path path, MemorySegment bytes) {
    this.path = path;
    this.bytes = bytes;
  }

  public static StoreFile open(Path path, FileRole role, Arena arena) {
    try (FileChannel channel = FileChannel.open(path)) {
      StoreFile file =
          new StoreFile(path, channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
      file.verifyEnvelope(role);
      return file;
    } catch (NoSuchFileException e) {
      throw new KindredException("The store is damaged: " + path + " is missing", e);
    } catch (IOException e) {
      throw Disk.failure("read", path, e);
    }
  }

  private void verifyEnvelope(FileRole role) {
    require(size() >= HEADER_BYTES + FOOTER_BYTES, "it is cut short");
    require(bytes.get(Bytes.INT, 0) == role.magic(), "it does not start with its magic number");
    requireKnownVersion(path, bytes.get(Bytes.INT, Integer.BYTES));
    long recordedSize = bytes.get(Bytes.LONG, size() - FOOTER_BYTES + Long.BYTES);
    require(recordedSize == size(), "its length is not the one that was written");
  }

  public static void requireKnownVersion(Path path, int version) {
    if (version != FORMAT_VERSION) {
      String advice =
          version > FORMAT_VERSION
              ? "too new (this release reads version %d): use a newer release of Kindred"
              : "too old (this release reads version %d): load the data again";
      throw new KindredException(
          path
              + " has format version "
              + version
              + ", which is "
              + advice.formatted(FORMAT_VERSION));
    }
  }

  public String name() {
    return path.getFileName().toString();
  }

  public long size() {
    return bytes.byteSize();
  }

  /// The random number that the files of one generation share.
  public long stamp() {
    return bytes.get(Bytes.LONG, Long.BYTES);
  }

  public MemorySegment bytes() {
    return bytes;
  }

  /// The record from which everything else in the file is found.
  public RecordReader root() {
    return record(bytes.get(Bytes.LONG, size() - FOOTER_BYTES));
  }

  /// Reads a record, after verifying its own checksum.
  public RecordReader record(long offset) {
    long room = size() - FOOTER_BYTES - Long.BYTES;
    require(offset >= HEADER_BYTES && offset <= room, "a record lies outside it");
    int length = bytes.get(Bytes.INT, offset);
    require(length > 0 && length <= room - offset, "a record runs past its end");
    MemorySegment content = bytes.asSlice(offset + Long.BYTES, length);
    require(
        Bytes.checksum(content) == bytes.get(Bytes.INT, offset + Integer.BYTES),
        "a record does not match its checksum");
    return new RecordReader(bytes, content);
  }

  /// Reads the whole file.
  public void verifyChecksum() {
    long covered = size() - Integer.BYTES;
    require(
        Bytes.checksum(bytes.asSlice(0, covered)) == bytes.get(Bytes.INT, covered),
        "it does not match its checksum");
  }

  /// Reports the file as damaged unless `condition` holds.
  public void require(boolean condition, String fault) {
    if (!condition) {
      throw new KindredException(path + " is damaged: " + fault);
    }
  }
}
