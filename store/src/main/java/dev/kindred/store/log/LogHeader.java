package dev.kindred.store.log;

import dev.kindred.store.DamagedStoreException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.file.FileRole;
import dev.kindred.store.file.OpenFile;
import dev.kindred.store.file.StoreFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;

/// The start of a log. It lies within one sector, so that rewriting it cannot tear it.
///
/// @param stamp its generation's
/// @param confirmed the length up to which the log is known to be synced
/// @param id a random number that tells this file from one that replaces it. Version 1 has none.
record LogHeader(int version, long stamp, long confirmed, long id) {
  static final int BYTES = 36;
  private static final int VERSION_1_BYTES = 28;

  LogHeader(long stamp, long confirmed, long id) {
    this(StoreFile.FORMAT_VERSION, stamp, confirmed, id);
  }

  /// Reads the header of the log of the generation that has `stamp`.
  static LogHeader read(OpenFile file, Path path, long stamp) throws IOException {
    byte[] bytes = new byte[BYTES];
    int length = file.readFrom(0).readNBytes(bytes, 0, BYTES);
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int version = fields.getInt(Integer.BYTES);
    if (fields.getInt(0) == FileRole.LOG.magic() && length >= VERSION_1_BYTES) {
      StoreFile.requireKnownVersion(path, version);
    }
    LogHeader header =
        new LogHeader(
            version,
            stamp,
            fields.getLong(2 * Long.BYTES),
            version == 1 ? 0 : fields.getLong(3 * Long.BYTES));
    byte[] expected = header.bytes();
    if (length < expected.length
        || !Arrays.equals(bytes, 0, expected.length, expected, 0, expected.length)) {
      throw new DamagedStoreException(path, "its header is not the one that was written");
    }
    return header;
  }

  int length() {
    return version == 1 ? VERSION_1_BYTES : BYTES;
  }

  byte[] bytes() {
    ByteBuffer header = ByteBuffer.allocate(length()).order(ByteOrder.LITTLE_ENDIAN);
    header.putInt(FileRole.LOG.magic()).putInt(version).putLong(stamp).putLong(confirmed);
    if (version > 1) {
      header.putLong(id);
    }
    return header.putInt(Bytes.checksum(header.array(), header.position())).array();
  }
}
