package dev.kindred.engine.batch;

import java.util.Arrays;

/// Numbers distinct keys of a fixed number of ids, from zero, in the order that they first come.
///
/// The values of a variable mostly share a kind, and so lie close together. While single ids do,
/// each has its own place in the table, and nothing is hashed or compared.
public final class KeyTable {
  public static final int ABSENT = -1;

  /// The most ids for each key over which a table with a place for each may stretch.
  private static final int MAX_SPREAD = 16;

  private static final int MAX_SPAN = 1 << 28;

  private final Account account;
  private final long[][] keys;

  /// Open addressing, unless [#direct]. An entry is a key's number plus one, so that zero is free.
  private int[] entries = {};

  /// Whether an id's place is its distance from [#base].
  private boolean direct;

  private long base;
  private long least = Long.MAX_VALUE;
  private long greatest = Long.MIN_VALUE;
  private int shift;
  private int size;

  public KeyTable(int width, Account account) {
    this.account = account;
    this.keys = new long[width][0];
  }

  public int size() {
    return size;
  }

  /// The keys, by column and then by number.
  public long[][] keys() {
    return keys;
  }

  /// Sets `numbers[i]` to the number of the key in row `from + i`, adding the keys that are new.
  public void add(long[][] columns, int from, int count, int[] numbers) {
    if (count == 0) {
      return;
    }
    if (keys.length == 1) {
      noteRange(columns[0], from, count);
    }
    reserve((long) size + count);
    if (direct) {
      addDirectly(columns[0], from, count, numbers);
      return;
    }
    for (int index = 0; index < count; index++) {
      int row = from + index;
      int place = locate(columns, row);
      if (entries[place] == 0) {
        for (int column = 0; column < keys.length; column++) {
          keys[column][size] = columns[column][row];
        }
        entries[place] = ++size;
      }
      numbers[index] = entries[place] - 1;
    }
  }

  private void noteRange(long[] ids, int from, int count) {
    long low = least;
    long high = greatest;
    for (int row = from; row < from + count; row++) {
      low = Math.min(low, ids[row]);
      high = Math.max(high, ids[row]);
    }
    least = low;
    greatest = high;
  }

  private void addDirectly(long[] ids, int from, int count, int[] numbers) {
    int[] table = entries;
    long[] known = keys[0];
    int next = size;
    for (int index = 0; index < count; index++) {
      long id = ids[from + index];
      int place = (int) (id - base);
      if (table[place] == 0) {
        known[next] = id;
        table[place] = ++next;
      }
      numbers[index] = table[place] - 1;
    }
    size = next;
  }

  private boolean hasPlace(long id) {
    return Long.compareUnsigned(id - base, entries.length) < 0;
  }

  /// Sets `numbers[i]` to the number of the key in row `i`, or to [#ABSENT]. Safe for many threads.
  public void find(long[][] columns, int count, int[] numbers) {
    if (size == 0) {
      Arrays.fill(numbers, 0, count, ABSENT);
      return;
    }
    if (direct) {
      long[] ids = columns[0];
      for (int row = 0; row < count; row++) {
        numbers[row] = hasPlace(ids[row]) ? entries[(int) (ids[row] - base)] - 1 : ABSENT;
      }
      return;
    }
    for (int row = 0; row < count; row++) {
      numbers[row] = entries[locate(columns, row)] - 1;
    }
  }

  private int locate(long[][] columns, int row) {
    int[] table = entries;
    int mask = table.length - 1;
    if (keys.length == 1) {
      long key = columns[0][row];
      long[] known = keys[0];
      int place = (int) (mix(0, key) >>> shift);
      while (table[place] != 0 && known[table[place] - 1] != key) {
        place = (place + 1) & mask;
      }
      return place;
    }
    if (keys.length == 2) {
      return locatePair(columns[0][row], columns[1][row]);
    }
    int place = home(columns, row);
    while (table[place] != 0 && !matches(table[place] - 1, columns, row)) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private int locatePair(long first, long second) {
    int[] table = entries;
    long[] firsts = keys[0];
    long[] seconds = keys[1];
    int place = (int) (mix(mix(0, first), second) >>> shift);
    while (table[place] != 0
        && (firsts[table[place] - 1] != first || seconds[table[place] - 1] != second)) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }

  private boolean matches(int number, long[][] columns, int row) {
    for (int column = 0; column < keys.length; column++) {
      if (keys[column][number] != columns[column][row]) {
        return false;
      }
    }
    return true;
  }

  private int home(long[][] columns, int row) {
    long hash = 0;
    for (int column = 0; column < keys.length; column++) {
      hash = mix(hash, columns[column][row]);
    }
    return (int) (hash >>> shift);
  }

  private static long mix(long hash, long id) {
    return (Long.rotateLeft(hash, 27) + id) * 0x9E3779B97F4A7C15L;
  }

  private void reserve(long needed) {
    for (int column = 0; column < keys.length; column++) {
      keys[column] = account.grow(keys[column], needed);
    }
    // The difference is negative if it overflows.
    long span = greatest - least;
    boolean narrow = keys.length == 1 && span >= 0 && span < MAX_SPAN;
    if (direct ? narrow && hasPlace(least) && hasPlace(greatest) : 2 * needed <= entries.length) {
      return;
    }
    direct = narrow && span < MAX_SPREAD * needed && account.canSpare(2 * span * Integer.BYTES);
    if (direct) {
      // Room on both sides keeps a rising or falling run of ids from moving the table each time.
      base = least - span / 2;
      entries = account.replace(entries, 2 * span + 1);
      for (int number = 0; number < size; number++) {
        entries[(int) (keys[0][number] - base)] = number + 1;
      }
      return;
    }
    entries = account.replace(entries, Long.highestOneBit(2 * needed - 1) << 1);
    shift = Long.SIZE - Integer.numberOfTrailingZeros(entries.length);
    for (int number = 0; number < size; number++) {
      int place = home(keys, number);
      while (entries[place] != 0) {
        place = (place + 1) & (entries.length - 1);
      }
      entries[place] = number + 1;
    }
  }
}
