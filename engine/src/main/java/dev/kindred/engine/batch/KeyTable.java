package dev.kindred.engine.batch;

import java.util.Arrays;

/// Numbers distinct keys of a fixed number of ids, from zero, in the order that they first come.
public final class KeyTable {
  public static final int ABSENT = -1;

  private final Account account;
  private final long[][] keys;

  /// Open addressing. An entry is a key's number plus one, so that zero is free.
  private int[] entries = new int[16];

  private int shift = Long.SIZE - 4;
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
    reserve((long) size + count);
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

  /// Sets `numbers[i]` to the number of the key in row `i`, or to [#ABSENT]. Safe for many threads.
  public void find(long[][] columns, int count, int[] numbers) {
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
    int place = home(columns, row);
    while (table[place] != 0 && !matches(table[place] - 1, columns, row)) {
      place = (place + 1) & mask;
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
    if (2 * needed <= entries.length) {
      return;
    }
    entries = account.grow(entries, Long.highestOneBit(2 * needed - 1) << 1);
    Arrays.fill(entries, 0);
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
