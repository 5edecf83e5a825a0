package dev.kindred.engine.batch;

import dev.kindred.engine.QueryControl;
import dev.kindred.store.KindredException;
import java.util.Arrays;

/// The memory that one structure has charged to its query, so that it can be given back.
public final class Account {
  private static final int MAX_LENGTH = 1 << 30;

  private final QueryControl control;
  private long bytes;

  public Account(Worker worker) {
    this(worker.run().control());
  }

  public Account(QueryControl control) {
    this.control = control;
  }

  public void charge(long more) {
    control.charge(more);
    bytes += more;
  }

  /// The array, or a longer copy if it has fewer than `length` places.
  public long[] grow(long[] array, long length) {
    return length <= array.length ? array : Arrays.copyOf(array, longer(array.length, length, 8));
  }

  public int[] grow(int[] array, long length) {
    return length <= array.length ? array : Arrays.copyOf(array, longer(array.length, length, 4));
  }

  public byte[] grow(byte[] array, long length) {
    return length <= array.length ? array : Arrays.copyOf(array, longer(array.length, length, 1));
  }

  /// A new array of zeros, in place of one that is given up.
  int[] replace(int[] old, long length) {
    int[] fresh = grow(new int[0], length);
    control.release((long) Integer.BYTES * old.length);
    bytes -= (long) Integer.BYTES * old.length;
    return fresh;
  }

  /// Whether some bytes are a small part of what the query has left.
  boolean canSpare(long more) {
    return more < control.room() / 8;
  }

  private int longer(int current, long needed, int width) {
    if (needed > MAX_LENGTH) {
      throw new KindredException("The query needs a table of more than 2^30 rows");
    }
    int length = (int) Math.min(MAX_LENGTH, Math.max(needed, Math.max(8, 2L * current)));
    // The old array and the new one both live while it is copied.
    control.checkRoom((long) length * width);
    charge((long) (length - current) * width);
    return length;
  }

  public void release() {
    control.release(bytes);
    bytes = 0;
  }
}
