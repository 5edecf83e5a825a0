package dev.kindred.store.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.zip.CRC32C;

/// Gathers a record: a short run of variable-length fields with a checksum of its own.
public final class RecordWriter {
  private byte[] bytes = new byte[64];
  private int length;

  public RecordWriter number(long value) {
    makeRoom(Output.LONGEST_NUMBER);
    length = Output.encodeNumber(value, bytes, length);
    return this;
  }

  public void text(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    number(encoded.length);
    makeRoom(encoded.length);
    System.arraycopy(encoded, 0, bytes, length, encoded.length);
    length += encoded.length;
  }

  /// Writes the record, and returns its offset in the file.
  public long writeTo(Output output) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, length);
    long offset = output.reserve((long) Long.BYTES + length);
    output.put(checksum.getValue() << Integer.SIZE | length, Long.BYTES);
    output.put(bytes, 0, length);
    return offset;
  }

  private void makeRoom(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }
}
