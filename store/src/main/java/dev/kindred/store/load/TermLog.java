package dev.kindred.store.load;

import dev.kindred.store.KindredException;
import dev.kindred.store.file.Bytes;
import dev.kindred.store.term.TermBuffer;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/// The bytes of a load's terms, in chunks of scratch space. An entry is a term's provisional
/// number, its length and its bytes; an *address* is a chunk and an offset in it.
final class TermLog {
  static final int ADDRESS_BITS = 40;
  private static final int OFFSET_BITS = 22;
  private static final int CHUNK_BYTES = 1 << OFFSET_BITS;
  private static final int HEADER_BYTES = 2 * Integer.BYTES;

  /// Zeros after a chunk's last entry, which end it and let any byte be read as part of a word.
  private static final int SLACK_BYTES = Long.BYTES;

  /// An entry often reaches into a second line of the cache.
  private static final int PREFETCHED_BYTES = 63;

  private final Scratch scratch;
  private volatile MemorySegment[] chunks = new MemorySegment[8];
  private int chunkCount;

  TermLog(Scratch scratch) {
    this.scratch = scratch;
  }

  /// Appends to a chunk of its own, for one thread.
  final class Appender {
    private MemorySegment chunk = MemorySegment.NULL;
    private long chunkAddress;
    private long used;

    /// Returns the new entry's address, which is never zero.
    long append(int number, TermBuffer term) {
      long size = (long) HEADER_BYTES + term.length();
      if (used + size + SLACK_BYTES > chunk.byteSize() || used >= CHUNK_BYTES) {
        long usual = Math.clamp(4 * chunk.byteSize(), 1 << 12, CHUNK_BYTES);
        chunk = scratch.allocate(Math.max(usual, size + SLACK_BYTES));
        chunkAddress = register(chunk);
        used = 0;
      }
      chunk.set(Bytes.INT, used, number);
      chunk.set(Bytes.INT, used + Integer.BYTES, term.length());
      MemorySegment.copy(
          term.bytes(), 0, chunk, ValueLayout.JAVA_BYTE, used + HEADER_BYTES, term.length());
      used += size;
      return chunkAddress + used - size;
    }
  }

  private synchronized long register(MemorySegment chunk) {
    if (++chunkCount == 1 << (ADDRESS_BITS - OFFSET_BITS)) {
      throw new KindredException("A store's distinct terms cannot take more than 1 TiB");
    }
    MemorySegment[] all = chunks;
    if (chunkCount == all.length) {
      all = Arrays.copyOf(all, 2 * chunkCount);
    }
    all[chunkCount] = chunk;
    chunks = all;
    return (long) chunkCount << OFFSET_BITS;
  }

  private MemorySegment chunk(long address) {
    return chunks[(int) (address >>> OFFSET_BITS)];
  }

  private static long offset(long address) {
    return address & (CHUNK_BYTES - 1);
  }

  /// The entry's number if it holds `term`, and otherwise -1.
  int match(long address, TermBuffer term) {
    MemorySegment chunk = chunk(address);
    long header = chunk.get(Bytes.LONG, offset(address));
    int length = term.length();
    if (header >>> Integer.SIZE != length) {
      return -1;
    }
    long start = offset(address) + HEADER_BYTES;
    byte[] bytes = term.bytes();
    long difference = 0;
    if (length < Long.BYTES) {
      for (int i = 0; i < length; i++) {
        difference |= chunk.get(ValueLayout.JAVA_BYTE, start + i) ^ bytes[i];
      }
    } else {
      int last = length - Long.BYTES;
      difference = chunk.get(Bytes.LONG, start + last) ^ Bytes.word(bytes, last);
      for (int i = 0; i < last && difference == 0; i += Long.BYTES) {
        difference = chunk.get(Bytes.LONG, start + i) ^ Bytes.word(bytes, i);
      }
    }
    return difference == 0 ? (int) header : -1;
  }

  /// Brings some entries into the cache, with their misses overlapped. It overwrites the addresses,
  /// of which zero stands for none.
  void prefetch(long[] addresses, int count) {
    for (int index = 0; index < count; index++) {
      long address = addresses[index];
      if (address != 0) {
        MemorySegment chunk = chunk(address);
        long beyond = Math.min(offset(address) + PREFETCHED_BYTES, chunk.byteSize() - 1);
        addresses[index] =
            (long) chunk.get(ValueLayout.JAVA_BYTE, offset(address))
                + chunk.get(ValueLayout.JAVA_BYTE, beyond);
      }
    }
  }

  byte tag(long address) {
    return chunk(address).get(ValueLayout.JAVA_BYTE, offset(address) + HEADER_BYTES);
  }

  int length(long address) {
    return chunk(address).get(Bytes.INT, offset(address) + Integer.BYTES);
  }

  /// Four of an entry's bytes, lowest first.
  int intAt(long address, int position) {
    return chunk(address).get(Bytes.INT, offset(address) + HEADER_BYTES + position);
  }

  void read(long address, TermBuffer into) {
    MemorySegment chunk = chunk(address);
    int length = chunk.get(Bytes.INT, offset(address) + Integer.BYTES);
    long start = offset(address) + HEADER_BYTES;
    MemorySegment.copy(chunk, ValueLayout.JAVA_BYTE, start, into.resize(length), 0, length);
  }

  /// Seven bytes of an entry from `depth`, then how many of them exist, or 8 if more follow. These
  /// numbers are in the order of the bytes, and never negative.
  long digit(long address, int depth) {
    MemorySegment chunk = chunk(address);
    int left = Math.min(chunk.get(Bytes.INT, offset(address) + Integer.BYTES) - depth, Long.BYTES);
    long word = chunk.get(Bytes.LONG, offset(address) + HEADER_BYTES + depth);
    long kept = word & ((1L << (Byte.SIZE * Math.min(left, 7))) - 1);
    return Long.reverseBytes(kept) >>> 4 | left;
  }

  /// Whether no more bytes follow those of a [#digit].
  static boolean isLast(long digit) {
    return (digit & Long.BYTES) == 0;
  }

  /// Each term's address, by provisional number.
  synchronized Longs addresses(int termCount) {
    Longs addresses = Longs.allocate(scratch, termCount);
    for (int index = 1; index <= chunkCount; index++) {
      MemorySegment chunk = chunks[index];
      long offset = 0;
      long header;
      while ((header = chunk.get(Bytes.LONG, offset)) != 0) {
        addresses.set(chunk.get(Bytes.INT, offset), (long) index << OFFSET_BITS | offset);
        offset += HEADER_BYTES + (header >>> Integer.SIZE);
      }
    }
    return addresses;
  }
}
