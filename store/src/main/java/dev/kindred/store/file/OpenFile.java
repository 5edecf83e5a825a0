package dev.kindred.store.file;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/// A file that a [Disk] has opened. Safe for many threads.
public interface OpenFile extends Closeable {
  long size() throws IOException;

  /// Reads some bytes from a position, and returns how many, or -1 at the end.
  int read(long position, byte[] into, int offset, int length) throws IOException;

  /// Writes all of some bytes. If it fails, any part of them may have been written.
  void write(long position, byte[] bytes, int offset, int length) throws IOException;

  void truncate(long size) throws IOException;

  /// Makes the bytes and the size durable. After a failure, what was written before may never reach
  /// the disk, even if a later sync succeeds.
  void sync() throws IOException;

  /// Maps a part of a temporary file as working memory, until the arena closes.
  MemorySegment mapForWriting(long position, long size, Arena arena) throws IOException;

  default void write(long position, byte[] bytes) throws IOException {
    write(position, bytes, 0, bytes.length);
  }

  default void readFully(long position, byte[] into, int length) throws IOException {
    if (readFrom(position).readNBytes(into, 0, length) < length) {
      throw new EOFException("the file is cut short");
    }
  }

  /// The bytes from a position on, unbuffered. Closing the stream leaves the file open.
  default InputStream readFrom(long start) {
    return new InputStream() {
      private long position = start;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = OpenFile.this.read(position, into, offset, length);
        position += Math.max(count, 0);
        return count;
      }
    };
  }
}
