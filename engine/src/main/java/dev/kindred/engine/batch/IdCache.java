package dev.kindred.engine.batch;

/// Remembers one value for each of some numbers. A newcomer displaces whatever was in its place, so
/// the size is fixed. [Long#MIN_VALUE] cannot be a key.
public final class IdCache {
  private static final long[] UNUSED = {};

  private final int shift;
  private long[] entries = UNUSED;

  /// A cache of `size` places, a power of two, which takes no memory until it is used.
  public IdCache(int size) {
    this.shift = Long.SIZE - Integer.numberOfTrailingZeros(size);
  }

  public int place(long key) {
    return 2 * (int) ((key * 0x9E3779B97F4A7C15L) >>> shift);
  }

  public boolean holds(int place, long key) {
    // Keys are stored with the top bit flipped, so that a new array holds none.
    return place < entries.length && entries[place] == (key ^ Long.MIN_VALUE);
  }

  public long value(int place) {
    return entries[place + 1];
  }

  public void put(int place, long key, long value) {
    if (entries.length == 0) {
      entries = new long[2 << (Long.SIZE - shift)];
    }
    entries[place] = key ^ Long.MIN_VALUE;
    entries[place + 1] = value;
  }
}
