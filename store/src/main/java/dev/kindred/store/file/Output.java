package dev.kindred.store.file;

import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/// One thread's buffered way into a [StoreFileWriter]. It reserves a region of the file and then
/// fills it exactly, so several threads can write one file side by side.
public final class Output {
  public static final int LONGEST_NUMBER = 10;
  private static final int LARGEST_BUFFER = 1 << 18;

  private final StoreFileWriter file;
  private byte[] buffer = new byte[1 << 10];
  private int length;
  private long bufferOffset;
  private int columnWidth;
  private long columnBase;

  Output(StoreFileWriter file) {
    this.file = file;
  }

  /// Writes `value` seven bits to a byte, lowest first, and returns the offset after it.
  public static int encodeNumber(long value, byte[] into, int offset) {
    int end = offset;
    long rest = value;
    while (rest >>> 7 != 0) {
      into[end++] = (byte) (rest | 0x80);
      rest >>>= 7;
    }
    into[end] = (byte) rest;
    return end + 1;
  }

  /// Claims the next `count` bytes of the file, and returns their offset.
  public long reserve(long count) {
    long offset = file.reserve(count);
    if (offset != bufferOffset + length) {
      flush();
      bufferOffset = offset;
    }
    return offset;
  }

  /// Begins a column of values in `[smallest, largest]`, and describes it in `record`. Exactly
  /// `size` calls of [#add] must follow.
  public void beginColumn(RecordWriter record, long size, long smallest, long largest) {
    columnWidth = size == 0 ? 0 : Math.ceilDiv(Bytes.bitsFor(largest - smallest), Byte.SIZE);
    columnBase = size == 0 ? 0 : smallest;
    record.number(reserve(size * columnWidth)).number(columnWidth).number(columnBase + 1);
    record.number(size);
  }

  public void add(long value) {
    put(value - columnBase, columnWidth);
  }

  /// Writes a whole column, reading each value twice.
  public void column(RecordWriter record, long size, LongUnaryOperator values) {
    long smallest = Long.MAX_VALUE;
    long largest = Long.MIN_VALUE;
    for (long index = 0; index < size; index++) {
      long value = values.applyAsLong(index);
      smallest = Math.min(smallest, value);
      largest = Math.max(largest, value);
    }
    beginColumn(record, size, smallest, largest);
    for (long index = 0; index < size; index++) {
      add(values.applyAsLong(index));
    }
  }

  void put(long value, int width) {
    if (length + Long.BYTES > buffer.length) {
      makeRoom();
    }
    Bytes.setWord(buffer, length, value);
    length += width;
  }

  public void put(byte[] source, int offset, int count) {
    int done = 0;
    while (done < count) {
      if (length == buffer.length) {
        makeRoom();
      }
      int piece = Math.min(count - done, buffer.length - length);
      System.arraycopy(source, offset + done, buffer, length, piece);
      length += piece;
      done += piece;
    }
  }

  private void makeRoom() {
    if (buffer.length < LARGEST_BUFFER) {
      buffer = Arrays.copyOf(buffer, 4 * buffer.length);
    } else {
      flush();
    }
  }

  void flush() {
    if (length > 0) {
      file.write(buffer, length, bufferOffset);
    }
    bufferOffset += length;
    length = 0;
  }
}
