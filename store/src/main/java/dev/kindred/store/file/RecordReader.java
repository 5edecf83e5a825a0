package dev.kindred.store.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.store.column.PackedColumn;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/// Reads the fields that a [RecordWriter] wrote, in the same order.
public final class RecordReader {
  private final MemorySegment file;
  private final Checksums checksums;
  private final MemorySegment content;
  private long position;

  RecordReader(MemorySegment file, Checksums checksums, MemorySegment content) {
    this.checksums = checksums;
    this.file = file;
    this.content = content;
  }

  public long number() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = content.get(ValueLayout.JAVA_BYTE, position++);
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int count() {
    return Math.toIntExact(number());
  }

  public String text() {
    int length = count();
    position += length;
    return new String(
        content.asSlice(position - length, length).toArray(ValueLayout.JAVA_BYTE), UTF_8);
  }

  public CheckedColumn column() {
    long offset = number();
    int width = count();
    long base = number() - 1;
    return new CheckedColumn(
        PackedColumn.of(file.asSlice(offset), width, base, number()), offset, checksums);
  }
}
